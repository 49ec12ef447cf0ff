#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "config/case.hpp"
#include "solve/outcome.hpp"

namespace steadfast {

/// What a point of a polar adds to its summary, so that the polar can be resumed.
struct PolarMark {
  std::string fingerprint;  ///< of everything but the swept parameter that decides the answer
  std::optional<double> dcl_dalpha;
};

/// How a run ended: the content of summary.json.
struct Summary {
  Case setup;  ///< as in effect
  Outcome outcome;
  bool interrupted = false;  ///< by a signal or the limit on wall time
  double seconds = 0;
  int ranks = 1;
  Extent cells;
  std::string solution;  ///< the file that holds the state; empty if none was saved
  std::vector<std::string> warnings;
  std::optional<PolarMark> polar;

  bool succeeded() const { return outcome.status == Status::converged || outcome.status == Status::finished; }
};

std::string summary_json(const Summary& summary);

/// What a polar needs of the summary of one of its points: the status, the forces, the angle, the cost and the mark.
/// Nothing if the file is absent or is not such a summary.
std::optional<Summary> read_polar_summary(const std::filesystem::path& file);

std::string surface_csv(const std::vector<SurfacePoint>& surface);

/// A CSV field with all digits; empty for a number that is absent or not finite.
std::string csv_number(std::optional<double> value);

}  // namespace steadfast
