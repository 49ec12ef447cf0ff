#pragma once

#include <algorithm>
#include <limits>

#include "config/case.hpp"
#include "mesh/generate/generate.hpp"

namespace steadfast {

inline FlowSettings flow_of(Model model, double reynolds = 3e6, double mach = 2) {
  FlowSettings flow;
  flow.model = model;
  flow.reynolds = reynolds;
  flow.mach = mach;
  return flow;
}

inline double least_area(const Grid& grid) {
  double least = std::numeric_limits<double>::infinity();
  for (int j = 0; j + 1 < grid.nj; ++j) {
    for (int i = 0; i + 1 < grid.ni; ++i) {
      if (!(grid.signed_area(i, j) >= least)) least = std::max(-1.0, grid.signed_area(i, j));  // NaN counts as folded
    }
  }
  return least;
}

/// How far the nodes of `coarse` lie from every other node of `fine`, over their distance from the origin plus 1.
inline double nesting_error(const Grid& coarse, const Grid& fine) {
  double largest = 0;
  for (int j = 0; j < coarse.nj; ++j) {
    for (int i = 0; i < coarse.ni; ++i) {
      largest = std::max(largest, length(coarse(i, j) - fine(2 * i, 2 * j)) / (1 + length(coarse(i, j))));
    }
  }
  return largest;
}

}  // namespace steadfast
