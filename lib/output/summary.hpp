#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/oscillation.hpp"
#include "config/case.hpp"
#include "solve/outcome.hpp"

namespace steadfast {

/// How a run ended: the content of summary.json.
struct Summary {
  Case setup;  ///< as in effect
  Outcome outcome;
  bool interrupted = false;  ///< by a signal or the limit on wall time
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
  /// was moved to the folder `earlier`.
  bool has_yielded = false, has_displaced = false;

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
