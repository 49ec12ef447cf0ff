#include "study/sweep/tally.hpp"

#include "core/error.hpp"
#include "study/progress.hpp"

namespace steadfast {

void Tally::keep(const CaseRecord& record) {
  ++count_.ended;
  if (record.succeeded()) ++count_.succeeded;
  if (record.status == "diverged") ++count_.diverged;
  if (record.status == "failed") ++count_.failed;
}

void Tally::begin() {
  kept_ = count_.ended;
  if (kept_ > 0) {
    const int failed = kept_ - count_.succeeded;
    console_.paragraph(fmt::format("kept from before: {} of {} cases{}", kept_, count_.cases,
                                   failed > 0 ? fmt::format(", {} of them not converged", failed) : ""));
  }
  console_.line();
  clock_ = {};
}

void Tally::add(int row, const CaseRecord& record, const std::string& shown) {
  table_.add(row, record);
  keep(record);
  shown_at_ = added_at_ = clock_.seconds();
  const std::string label = plan_.label_of(row);
  console_.status("");
  console_.paragraph(fit_to_show(fmt::format("[{:{}}/{}] {}: {}{}", count_.ended, std::to_string(count_.cases).size(),
                                             count_.cases, label, shown, time_left())));
  for (const std::string& warning : record.warnings) warn(label, warning);
}

void Tally::warn(const std::string& label, const std::string& warning) {
  constexpr std::size_t most_warnings = 20;
  if (warned_.size() > most_warnings || !warned_.insert(kind_of_warning(warning)).second) return;
  console_.warn(warned_.size() > most_warnings ? "the other warnings are only in " + table_.records_path().string()
                                               : fit_to_show(label + ": " + warning));
}

void Tally::show_status() {
  const double now = clock_.seconds();
  if (now < shown_at_ + (console_.is_terminal() ? 0.1 : 30)) return;
  shown_at_ = now;
  const std::string text =
      fmt::format("{} of {} cases after {}{}", count_.ended, count_.cases, duration_text(now), time_left());
  console_.is_terminal() ? console_.status(text) : console_.line(text);
}

std::string Tally::time_left() const {
  if (count_.ended == kept_ || count_.ended == count_.cases || !count_.stop_reason.empty()) return "";
  return time_left_text(added_at_ * (count_.cases - kept_) / (count_.ended - kept_) - clock_.seconds());
}

}  // namespace steadfast
