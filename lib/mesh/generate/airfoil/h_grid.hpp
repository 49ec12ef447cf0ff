#pragma once

#include <vector>

#include "geometry/section.hpp"
#include "mesh/generate/stretching.hpp"

namespace steadfast {

/// A section cut by upright grid lines. Ahead of it and behind it, `lower` and `upper` are one line.
struct SlicedSection {
  Stations x;
  std::vector<double> lower;
  std::vector<double> upper;
  int nose = 0;  ///< the node at which the sides part
  int tail = 0;  ///< the node at which they meet again
};

/// Slices a section that is turned anticlockwise by `stagger` radians about the origin, in a box that extends
/// `reach` along x beyond each end. The lines ahead and behind run parallel to the chord.
SlicedSection sliced(const AirfoilSection& section, double stagger, double reach, int cells);

}  // namespace steadfast
