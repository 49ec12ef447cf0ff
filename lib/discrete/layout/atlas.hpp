#pragma once

#include "discrete/layout/partition.hpp"
#include "mesh/domain.hpp"

namespace steadfast {

/// What lies at a position of index space, once every connection has been followed.
struct Place {
  enum class Kind {
    cell,
    ghost,  ///< beyond a face with a boundary condition
    corner  ///< beyond two such faces
  };
  Kind kind = Kind::cell;
  Index index{};                     ///< the cell, or the position that the ghost has there
  Point shift;                       ///< added to a position there, gives the position here
  const Segment* segment = nullptr;  ///< of a ghost
  int face = 0;
  int depth = 0;  ///< of a ghost: 0 for the first layer
};

/// A face of the grid.
struct FaceGeometry {
  Point centre;
  Point normal;  ///< of unit length
  double length = 0;
  double area = 0;  ///< the length, or in axisymmetric flow the ring that it sweeps
};

/// Answers questions about the whole grid while a rank sets up its part. It must not outlive the domain.
class Atlas {
 public:
  Atlas(const Domain& domain, bool viscous);

  const Domain& domain() const { return domain_; }
  const Segment& segment_at(Side side, int face) const { return *segments_[static_cast<int>(side)][face]; }

  /// The position `depth` cells inside a boundary face; negative depths lie outside.
  Index inside(Side side, int face, int depth) const;

  Place locate(Index position) const;

  /// The centre of a cell or of a first-layer ghost. A ghost lies where its value makes a linear field linear.
  Point centre(Index position) const;

  /// Of a cell: its area, or in axisymmetric flow the ring that it sweeps.
  double volume(Index cell) const;

  /// The face on the low side of a cell, with its normal to the rising index.
  FaceGeometry face(int axis, Index cell) const;

  /// With its normal out of the domain.
  FaceGeometry boundary_face(Side side, int k) const;

  /// Whether a condition makes its ghosts the mirror images of the cells.
  bool is_mirror(const Segment& segment) const { return segment.condition->mirrors(viscous_); }

  /// At a corner: the side that is a line of symmetry, if any.
  const Segment* mirror_at_corner(Index position) const;

 private:
  bool is_outside(Index position, int axis) const { return position[axis] < 0 || position[axis] >= count_[axis]; }
  std::pair<Side, int> nearest_face(Index position, int axis) const;

  const Domain& domain_;
  bool viscous_;
  Index count_;
  double handedness_;
  std::array<std::vector<const Segment*>, 4> segments_;
};

/// The axis that runs away from the walls: the direction of the implicit lines, and of the thin layer.
int wall_normal_axis(const Domain& domain);

}  // namespace steadfast
