#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "analysis/oscillation.hpp"
#include "config/case.hpp"
#include "solve/outcome.hpp"

namespace steadfast {

/// The text of history.csv. When a solve follows another, in this process or in the file that is extended, its
/// iterations, seconds and time count on from there. It has a column of times once any of its runs was time-accurate.
class History {
 public:
  /// `earlier` is the content of the file that is extended, if any.
  History(std::string_view earlier, bool has_times);

  /// The last time in that file.
  double earlier_time() const { return earlier_time_; }

  /// A row that is not finite is left out.
  void add(const Iteration& step, double seconds);

  /// Those that were not taken yet, from the header on.
  std::string take_lines() { return std::exchange(lines_, {}); }

 private:
  std::string lines_;
  bool has_times_;
  double earlier_seconds_ = 0;
  double earlier_time_ = 0;
  long earlier_iterations_ = 0;
  std::optional<long> last_iteration_;  ///< on the finest grid
};

/// How a run ended: the content of summary.json.
struct Summary {
  Case setup;  ///< as in effect
  Outcome outcome;
  ErrorBars error;
  std::vector<std::string> adapted_sides;  ///< the conditions of its grid, if that is finer than the case's
  bool misses_accuracy = false;            ///< it has stopped with a converged flow, whose error bars are too wide
  bool interrupted = false;                ///< by a signal or the limit on wall time
  double seconds = 0;
  int ranks = 1;
  std::vector<Extent> blocks{Extent{}};  ///< the cells of each
  std::string solution;                  ///< the file that holds the state; empty if none was saved
  std::vector<BoundaryReport> boundaries;
  std::vector<std::string> warnings;
  /// Warnings of settings that had no effect. A command shows those once, however many runs it makes.
  std::vector<std::string> idle_settings;
  std::optional<ForceStatistics> statistics;  ///< of a time-accurate run
  std::optional<SurfacePair> transition;      ///< with free transition
  std::string fingerprint;                    ///< by which a study knows its run; empty for any other
  std::optional<double> dcl_dalpha;           ///< of a point of a polar
  /// What became of an earlier run in the directory that has succeeded where this one has not: it stays in place, or it
  /// was moved to a folder.
  bool has_yielded = false;
  std::string displaced_to;

  bool succeeded() const { return outcome.status == Status::converged || outcome.status == Status::finished; }
};

/// As summary.json spells it.
std::string name_of(Status status);

std::string summary_json(const Summary& summary);

/// What the summary.json of an earlier run says. A file that is missing or damaged gives the defaults.
struct StoredSummary {
  bool succeeded = false;
  bool has_cgns = false;
  std::string fingerprint{};
  std::vector<double> flow{};  ///< numbers that tell a converged flow from another; none for any other state

  bool has_flow_of(const StoredSummary& other) const;
};

StoredSummary parse_summary(std::string_view text);

}  // namespace steadfast
