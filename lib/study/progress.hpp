#pragma once

#include <map>

#include "run/job.hpp"
#include "study/case_store.hpp"

namespace steadfast {

/// Shows a study: a line for each case that has ended, with the time left. Meanwhile a terminal has a line that follows
/// the steps, and a log gets one every half minute.
class Progress : public Watcher {
 public:
  Progress(Console console, int cases) : console_(console), cases_(cases) {}
  ~Progress() override { console_.status(""); }

  /// Starts the clock. `effort` is the expected cost of the cases that are left, in any unit.
  void start_clock(double effort);

  /// Names the case whose steps follow.
  void start_case(const std::string& label) { label_ = label; }

  void end_case(const std::string& label, const CaseRecord& record, double effort);

  /// Counts a case of an earlier sitting.
  void keep_case(const std::string& label, const CaseRecord& record, bool is_shown);

  /// Each kind of warning was shown once. This says which other cases have it; `file` holds them all.
  void repeat_warnings(const std::string& file) const;

  bool goes_on(const Iteration& step, double seconds) noexcept override;
  void note(const std::string& text) override;

 private:
  /// The first cases that have a kind of warning, and the number of all.
  struct Warned {
    std::vector<std::string> labels;
    int count = 0;
  };

  std::string heading(int number, const std::string& label) const;
  std::string time_left() const;
  void warn(const std::string& label, const CaseRecord& record);
  void print(const std::string& text) const;

  Console console_;
  int cases_;
  int ended_ = 0;
  std::string label_;
  double effort_ = 0, effort_made_ = 0;
  Stopwatch clock_;
  double ended_at_ = 0, shown_at_ = 0;
  std::map<std::string, Warned> warned_;
};

}  // namespace steadfast
