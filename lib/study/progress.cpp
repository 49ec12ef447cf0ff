#include "study/progress.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>

namespace steadfast {
namespace {

std::string forces_text(const Summary& summary) {
  return fmt::format("cl {: .7f}  cd {:.8f}", summary.outcome.forces.cl, summary.outcome.forces.cd);
}

/// The remark is left out if it would not fit on the line.
std::string with_room_for(const std::string& text, const std::string& remark) {
  constexpr std::size_t columns = 80;
  return text.size() + remark.size() <= columns ? text + remark : text;
}

}  // namespace

std::string result_text(const Summary& summary) {
  if (!summary.succeeded()) return ending_text(summary);
  return fmt::format("{}  {} in {}", forces_text(summary),
                     summary.outcome.status == Status::converged ? "converged" : "finished",
                     duration_text(summary.seconds));
}

std::string time_left_text(double seconds) {
  if (!(seconds > 0)) return "";
  return fmt::format("; {} left", seconds < 10 ? fmt::format("{} s", std::ceil(seconds)) : duration_text(seconds));
}

std::string kind_of_warning(std::string warning) {
  std::erase_if(warning, [](char letter) { return letter < 'A'; });
  return warning;
}

Progress::Progress(Console console, std::vector<Run> runs) : console_(console), runs_(std::move(runs)) {
  console_.line();
}

Progress::~Progress() { console_.status(""); }

void Progress::begin_next_run() {
  ++ended_;
  run_clock_ = {};
  shown_at_ = 0;
}

void Progress::end_run(const Summary& summary) {
  const std::string head = heading();
  const Run& run = runs_[ended_];
  effort_made_ += run.effort;
  seconds_spent_ += run_clock_.seconds();
  begin_next_run();
  print(with_room_for(head + " " + result_text(summary), summary.interrupted ? "" : time_left(0)));
  for (const std::string& warning : summary.warnings) {
    const std::string kind = kind_of_warning(warning);
    if (std::ranges::find(warned_, kind) != warned_.end()) continue;
    warned_.push_back(kind);
    console_.warn(fmt::format("{}: {}", run.label, warning));
  }
}

void Progress::keep_run(const Summary& summary) {
  print(fmt::format("{} {}  kept from before", heading(), forces_text(summary)));
  begin_next_run();
}

void Progress::show(const Iteration& step, double /*seconds*/) {
  const double now = run_clock_.seconds();
  if (!console_.prints() || now < shown_at_ + (console_.is_terminal() ? 0.1 : 30)) return;
  shown_at_ = now;
  const std::string text = fmt::format("{} {}step {}, residual {:.1e}{}", heading(), step.level > 0 ? "coarse " : "",
                                       step.iteration, step.residual, time_left(now));
  console_.is_terminal() ? console_.status(text) : console_.paragraph(text);
}

void Progress::note(const std::string& text) { print(fmt::format("{} {}", heading(), text)); }

std::string Progress::heading() const {
  const std::string total = std::to_string(runs_.size());
  std::size_t width = 0;
  for (const Run& run : runs_) width = std::max(width, run.label.size());
  return fmt::format("[{:{}}/{}] {:{}}", ended_ + 1, total.size(), total, runs_[ended_].label, width);
}

std::string Progress::time_left(double spent_on_this_run) const {
  if (effort_made_ == 0) return "";
  double effort_left = 0;
  for (const Run& run : std::span(runs_).subspan(ended_)) effort_left += run.effort;
  return time_left_text(effort_left * seconds_spent_ / effort_made_ - spent_on_this_run);
}

void Progress::print(const std::string& text) const {
  console_.status("");
  console_.paragraph(text);
}

}  // namespace steadfast
