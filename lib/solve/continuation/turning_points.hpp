#pragma once

#include <optional>
#include <span>
#include <vector>

#include "solve/outcome.hpp"

// What lies between the stations of a path in the angle, from the parabolas through them in the arclength.
namespace steadfast {

struct LiftPoint {
  double alpha, cl;
};

/// Where the angle turns back, in the order of the way.
std::vector<LiftPoint> folds_of(std::span<const Station> way);

/// The greatest lift, unless that is at an end of the way.
std::optional<LiftPoint> peak_of(std::span<const Station> way);

/// Whether the angle has a fold between the end of the way and the station that is to follow.
bool turns_back_before(std::span<const Station> way, const Station& next);

}  // namespace steadfast
