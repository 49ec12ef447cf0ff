#pragma once

#include <optional>
#include <vector>

#include "mesh/connectivity.hpp"
#include "mesh/domain.hpp"

namespace steadfast {

/// A cell, or the ghost beyond one of its sides, as seen from another cell.
struct Place {
  BlockCell cell;
  Point shift{};  ///< added to a position there, gives the position here
  std::optional<Side> beyond{};

  bool is_same(const Place& other) const { return cell == other.cell && beyond == other.beyond; }
};

/// A place with its share in a value.
struct Term {
  double weight = 1;
  Place place;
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
  const Connectivity& connectivity() const { return connectivity_; }

  /// The condition on a side of a cell; null where another cell lies there.
  const Segment* condition_at(const BlockCell& cell, Side side) const;

  /// What lies so many steps from a cell along its grid line; nothing beyond the first ghost.
  std::optional<Place> along(const BlockCell& cell, Side side, int steps) const;

  /// What a cell's stencil takes for its neighbour across the node between two of its sides. It is one place where four
  /// cells meet and along a boundary, and nothing in a corner of the boundary. Elsewhere it is a blend that gives the
  /// node the same value from every cell round it, so that both cells of a face find the same flux.
  std::vector<Term> diagonal(const BlockCell& cell, Side a, Side b) const;

  /// A ghost lies where its value makes a linear field linear.
  Point centre(const Place& place) const;

  /// Of a cell, in the plane.
  double area(const BlockCell& cell) const;

  /// Of a cell: its area, or in axisymmetric flow the ring that it sweeps.
  double volume(const BlockCell& cell) const;

  /// The face on the low side of a cell, with its normal to the rising index. The cell may be one past the last.
  FaceGeometry face(int axis, const BlockCell& cell) const;

  /// With its normal out of the cell.
  FaceGeometry outer_face(BlockCell cell, Side side) const;

  /// Whether a condition makes its ghosts the mirror images of the cells.
  bool is_mirror(const Segment& segment) const { return segment.condition->mirrors(viscous_); }

 private:
  /// The places that follow a cell round a node: until they lead back to it, or up to a ghost.
  std::vector<Place> round_node(const Heading& start) const;

  const Domain& domain_;
  bool viscous_;
  Connectivity connectivity_;
  std::vector<double> handedness_;
};

/// The image of a point in a face.
inline Point reflected(Point point, const FaceGeometry& face) {
  return point - 2 * dot(point - face.centre, face.normal) * face.normal;
}

}  // namespace steadfast
