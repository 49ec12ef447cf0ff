#include "study/progress.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace steadfast {
namespace {

std::string forces_text(const Summary& summary) {
  return fmt::format("cl {: .7f}  cd {:.8f}", summary.outcome.forces.cl, summary.outcome.forces.cd);
}

}  // namespace

Progress::Progress(Console console, std::vector<double> efforts) : console_(console), efforts_(std::move(efforts)) {
  console_.line();
}

Progress::~Progress() { console_.status(""); }

void Progress::start_run(std::string label) {
  label_ = std::move(label);
  run_clock_ = {};
  shown_at_ = 0;
}

void Progress::end_run(const Summary& summary) {
  const std::string head = heading();
  effort_made_ += efforts_[ended_++];
  seconds_spent_ += run_clock_.seconds();
  const std::string result = summary.succeeded() ? forces_text(summary) + "  " : "";
  print(fmt::format("{} {}{}{}", head, result, ending_text(summary), summary.interrupted ? "" : time_left(0)));
  for (const std::string& warning : summary.warnings) {
    // The numbers in a warning change from run to run, but its cause does not.
    std::string kind = warning;
    std::erase_if(kind, [](char letter) { return letter < 'A'; });
    if (std::ranges::find(warned_, kind) != warned_.end()) continue;
    warned_.push_back(kind);
    console_.warn(fmt::format("{}: {}", label_, warning));
  }
}

void Progress::keep_run(const Summary& summary) {
  print(fmt::format("{} {}  kept from before", heading(), forces_text(summary)));
  ++ended_;
}

void Progress::show(const Iteration& step, double /*seconds*/) {
  const double now = run_clock_.seconds();
  if (!console_.prints() || now < shown_at_ + (console_.is_terminal() ? 0.1 : 30)) return;
  shown_at_ = now;
  const std::string text = fmt::format("{} {}step {}, residual {:.1e}{}", heading(), step.level > 0 ? "coarse " : "",
                                       step.iteration, step.residual, time_left(now));
  console_.is_terminal() ? console_.status(text) : console_.line(text);
}

void Progress::note(const std::string& text) { print(fmt::format("{} {}", heading(), text)); }

std::string Progress::heading() const {
  const std::string total = std::to_string(efforts_.size());
  return fmt::format("[{:{}}/{}] {:12}", ended_ + 1, total.size(), total, label_);
}

std::string Progress::time_left(double spent_on_this_run) const {
  if (effort_made_ == 0) return "";
  const double effort_left = std::accumulate(efforts_.begin() + ended_, efforts_.end(), 0.0);
  const double seconds = effort_left * seconds_spent_ / effort_made_ - spent_on_this_run;
  return seconds > 0 ? fmt::format("; about {} left", duration_text(seconds)) : "";
}

void Progress::print(const std::string& text) const {
  console_.status("");
  console_.line(text);
}

}  // namespace steadfast
