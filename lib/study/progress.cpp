#include "study/progress.hpp"

#include <fmt/ranges.h>

#include <cmath>

#include "core/error.hpp"
#include "core/text.hpp"

namespace steadfast {
namespace {

constexpr std::size_t most_kinds_of_warning = 20, most_labels = 12;

std::string result_text(const CaseRecord& record, bool is_kept) {
  if (record.status == "failed") return "not solved: " + record.reason;
  const std::string time = duration_text(record.number("seconds"));
  if (!record.has_answer())
    return fmt::format("{} after {}: {}", record.status == "diverged" ? "diverged" : "not converged", time,
                       record.reason);
  const auto force = [&](const std::string& name) {
    std::string text = with_error_bar(record.number(name), record.number("error_" + name));
    std::erase(text, ' ');
    return text;
  };
  return fmt::format("cl {:14} cd {:15} {}", force("cl"), force("cd"),
                     !record.succeeded() ? record.reason
                     : is_kept           ? "kept from before"
                                         : record.status + " in " + time);
}

}  // namespace

void Progress::start_clock(double effort) {
  effort_ = effort;
  clock_ = {};
}

void Progress::end_case(const std::string& label, const CaseRecord& record, double effort) {
  effort_made_ += effort;
  shown_at_ = ended_at_ = clock_.seconds();
  const std::string text = heading(++ended_, label) + result_text(record, false);
  const std::string remark = record.is_interrupted ? "" : time_left();
  constexpr std::size_t columns = 80;
  print(text.size() <= columns && text.size() + remark.size() > columns ? text : text + remark);
  warn(label, record);
}

void Progress::keep_case(const std::string& label, const CaseRecord& record, bool is_shown) {
  ++ended_;
  if (is_shown) print(heading(ended_, label) + result_text(record, true));
  warn(label, record);
}

void Progress::repeat_warnings(const std::string& file) const {
  for (const auto& [kind, warned] : warned_) {
    if (warned.count == 1) continue;
    const int others = warned.count - static_cast<int>(warned.labels.size());
    console_.warn(fit_to_show(fmt::format("what was said of {} also holds for {}{}", warned.labels[0],
                                          fmt::join(warned.labels.begin() + 1, warned.labels.end(), ", "),
                                          others > 0 ? fmt::format(" and {} more; see {}", others, file) : "")));
  }
  if (warned_.size() == most_kinds_of_warning) console_.warn("any other warnings are only in " + file);
}

bool Progress::goes_on(const Iteration& step, double /*seconds*/) noexcept {
  const double now = clock_.seconds();
  if (!console_.prints() || now < shown_at_ + (console_.is_terminal() ? 0.1 : 30)) return true;
  shown_at_ = now;
  const std::string text = label_.empty() ? fmt::format("{} of {} cases after {}", ended_, cases_, duration_text(now))
                                          : fmt::format("{}{}step {}, residual {:.1e}", heading(ended_ + 1, label_),
                                                        step.level > 0 ? "coarse " : "", step.iteration, step.residual);
  console_.is_terminal() ? console_.status(text + time_left()) : console_.paragraph(text + time_left());
  return true;
}

void Progress::note(const std::string& text) { print(heading(ended_ + 1, label_) + text); }

std::string Progress::heading(int number, const std::string& label) const {
  return fmt::format("[{:{}}/{}] {} ", number, std::to_string(cases_).size(), cases_, label);
}

std::string Progress::time_left() const {
  const double seconds =
      effort_made_ > 0 && ended_ < cases_ ? ended_at_ * effort_ / effort_made_ - clock_.seconds() : 0;
  if (!(seconds > 0)) return "";
  return fmt::format("; {} left", seconds < 10 ? fmt::format("{} s", std::ceil(seconds)) : duration_text(seconds));
}

void Progress::warn(const std::string& label, const CaseRecord& record) {
  const std::string_view name = trimmed(std::string_view(label).substr(0, label.rfind(':')));
  for (const std::string& warning : record.warnings) {
    std::string kind = warning;  // without its numbers, which change from case to case
    std::erase_if(kind, [](char letter) { return letter < 'A'; });
    if (warned_.size() == most_kinds_of_warning && !warned_.contains(kind)) continue;
    Warned& warned = warned_[kind];
    if (warned.count++ == 0) console_.warn(fit_to_show(fmt::format("{}: {}", name, warning)));
    if (warned.labels.size() < most_labels) warned.labels.emplace_back(name);
  }
}

void Progress::print(const std::string& text) const {
  console_.status("");
  console_.paragraph(fit_to_show(text));
}

}  // namespace steadfast
