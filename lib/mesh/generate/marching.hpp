#pragma once

#include <vector>

#include "mesh/generate/stretching.hpp"
#include "mesh/grid.hpp"

namespace steadfast {

enum class FrontEnds {
  joined,  ///< the last node repeats the first
  upright  ///< each end slides along a line of constant x
};

/// Advances a front of nodes to its left, through `distance`, and returns the fronts as the rows of a grid. The
/// steps do not depend on the number of nodes, so finer fronts trace the same lines. A front with a concave right angle
/// needs a `smoothing` above 1.
Grid march_outward(const std::vector<Point>& front, FrontEnds ends, double distance, double smoothing = 1);

/// Line `i` of a grid, along j.
std::vector<Point> column_of(const Grid& grid, int i);

/// Carries a height in [0, nominal] over to a marched line of a somewhat different length, leaving small ones alone.
inline double fitted_height(double height, double nominal, double length) {
  return height * (1 + (length / nominal - 1) * height / nominal);
}

}  // namespace steadfast
