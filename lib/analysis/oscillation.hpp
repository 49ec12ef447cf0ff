#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "discrete/results.hpp"

namespace steadfast {

/// How one force varies in time.
struct Oscillation {
  double mean = 0;
  double amplitude = 0;  ///< half of its range
  /// In periods for a unit of time, and for the time in which the stream passes the reference length. Unset unless the
  /// force has made a whole period.
  std::optional<double> frequency{}, strouhal{};
};

struct ForceStatistics {
  double from = 0, to = 0;  ///< the times that they cover
  bool is_settled = false;  ///< the forces repeat, or stay, throughout that time
  std::vector<std::pair<std::string, Oscillation>> forces;
};

struct TimedForces {
  double time;
  Forces forces;
};

/// Over the second half of a history, or a shorter end of it if the forces settle only there; and over whole periods,
/// if there are any. The stream passes the reference length in `passing_time`. Nothing for a history without a step.
std::optional<ForceStatistics> statistics_of(const std::vector<TimedForces>& history, double passing_time);

}  // namespace steadfast
