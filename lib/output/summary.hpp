#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/oscillation.hpp"
#include "config/case.hpp"
#include "solve/outcome.hpp"

namespace steadfast {

/// What a run of a study adds to its summary, so that the study can be resumed.
struct StudyMark {
  std::string fingerprint;  ///< of the grid and the options
  std::optional<double> dcl_dalpha{};
};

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
  std::optional<StudyMark> study;

  bool succeeded() const { return outcome.status == Status::converged || outcome.status == Status::finished; }
};

/// As summary.json spells it.
std::string name_of(Status status);

std::string summary_json(const Summary& summary);

/// What a study needs of the summary of one of its runs: the status, the forces, the angle, the transition, the cost
/// and the mark. Nothing if the text is not such a summary.
std::optional<Summary> parse_study_summary(std::string_view text);

/// The name of the CGNS file that the run of this summary wrote; empty if it wrote none.
std::string cgns_file_of(std::string_view summary);

std::string surface_csv(const std::vector<SurfacePoint>& surface);

/// A CSV field with all digits; empty for a number that is absent or not finite.
std::string csv_number(std::optional<double> value);

}  // namespace steadfast
