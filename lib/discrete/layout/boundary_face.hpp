#pragma once

#include "discrete/layout/layout.hpp"

namespace steadfast {

/// A boundary face of a rank's cells, or one near them whose ghost their stencils read.
struct BoundaryFace {
  Segment segment;
  int segment_number = 0;  ///< its place in `Layout::segments`
  int along = 0;           ///< its index on the side
  FaceGeometry geometry;
  Point tangent;                    ///< of unit length, along the rising index
  std::array<double, 2> stretch{};  ///< where it starts and ends, as fractions of the width of its opening
  bool spans_pipe = false;          ///< that opening has one end on the axis, and `stretch` is counted from there
  double depth = 0;                 ///< the distance to the centre of the first cell
  bool is_mirror = false;           ///< its ghosts are the mirror images of the cells

  int cell = 0;    ///< the first cell inside, in the planes
  int inward = 0;  ///< the step from there to the second
  int owned = -1;  ///< that cell's number among the rank's, if the face is that of a patch
  int patch = -1;

  Direction<double> normal() const { return {geometry.normal.x, geometry.normal.y}; }
  int axis() const { return axis_of(segment.side); }
  int plane_index() const { return inward > 0 ? cell : cell - inward; }  ///< of the face, for an owned cell
};

/// A ghost that lies beyond two boundary faces.
struct Corner {
  int position = 0;             ///< in the planes
  std::array<int, 2> inward{};  ///< the steps back into the patch
  int mirror_axis = -1;         ///< of a line of symmetry that ends there, which has this normal
  Direction<double> normal{};
  Point point{};  ///< on that line
};

struct BoundaryGeometry {
  BoundaryGeometry(const Atlas& atlas, const Layout& layout);

  std::vector<BoundaryFace> faces;  ///< the walls come first
  std::size_t walls = 0;
  std::vector<int> by_cell;  ///< the faces of the owned cells, in the order of those
  std::vector<Corner> corners;
};

}  // namespace steadfast
