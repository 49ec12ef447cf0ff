#pragma once

#include <set>

#include "run/job.hpp"
#include "study/sweep/table.hpp"

namespace steadfast {

/// How far a sweep has come, over all its sittings.
struct SweepCount {
  int cases = 0;
  int ended = 0;
  int succeeded = 0;
  int diverged = 0;
  int failed = 0;             ///< could not be run
  std::string stop_reason{};  ///< empty unless it was interrupted
};

/// Takes the cases of a sweep as they end, on rank 0: writes them to the table, counts them, and shows the progress.
class Tally {
 public:
  Tally(Console console, const SweepPlan& plan, SweepTable& table) : console_(console), plan_(plan), table_(table) {}
  ~Tally() { console_.status(""); }

  /// A case of an earlier sitting.
  void keep(const CaseRecord& record);

  /// Says what is left to do, and starts the clock.
  void begin();

  void add(int row, const CaseRecord& record, const std::string& shown);
  void stop(const std::string& reason) { count_.stop_reason = reason; }

  /// A line on a terminal that the next one replaces, or a line in a log that has had none for half a minute.
  void show_status();

  const SweepCount& count() const { return count_; }

 private:
  std::string time_left() const;
  void warn(const std::string& label, const std::string& warning);

  Console console_;
  const SweepPlan& plan_;
  SweepTable& table_;
  SweepCount count_{plan_.size()};
  int kept_ = 0;
  Stopwatch clock_;
  double added_at_ = 0;
  double shown_at_ = 0;
  std::set<std::string> warned_;
};

}  // namespace steadfast
