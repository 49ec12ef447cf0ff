#pragma once

#include <vector>

#include "geometry/section.hpp"
#include "mesh/generate/shape.hpp"

namespace steadfast {

struct SurfaceNodes {
  std::vector<Point> nodes;
  double edge_spacing;  ///< in the sense of the stretchings, for the wake to go on with
};

/// Nodes from the trailing edge round to the trailing edge, clustered there, at the nose and at a flap's hinge. On a
/// blunt edge they begin and end in the middle of the base, and its corners are nodes.
SurfaceNodes surface_nodes(const GridRequest& request, const AirfoilSection& section, int cells, Topology topology);

}  // namespace steadfast
