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
template <class T>
struct FaceGeometryOf {
  PointOf<T> centre;
  PointOf<T> normal;  ///< of unit length
  T length = 0;
  T area = 0;  ///< the length, or in axisymmetric flow the ring that it sweeps
};
using FaceGeometry = FaceGeometryOf<double>;

/// Answers questions about the whole grid while a rank sets up its part. It must not outlive the domain.
///
/// Its measures are doubles, or `Taped` numbers whose inputs are the x and y of each node, block by block.
class Atlas {
 public:
  explicit Atlas(const Domain& domain);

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

  template <class T = double>
  PointOf<T> node(int block, int i, int j) const;
  template <class T = double>
  PointOf<T> node(const Segment& segment, int k) const {
    const auto [i, j] = index_on(domain_.blocks[segment.block], segment.side, k);
    return node<T>(segment.block, i, j);
  }

  /// The image of a point under a periodic shift, which grows and turns as the periodic sides move.
  template <class T>
  PointOf<T> shifted(PointOf<T> point, Point shift) const;

  /// A ghost lies where its value makes a linear field linear.
  template <class T = double>
  PointOf<T> centre(const Place& place) const;

  /// Of a cell, in the plane.
  template <class T = double>
  T area(const BlockCell& cell) const;

  /// Of a cell: its area, or in axisymmetric flow the ring that it sweeps.
  template <class T = double>
  T volume(const BlockCell& cell) const;

  /// The face on the low side of a cell, with its normal to the rising index. The cell may be one past the last.
  template <class T = double>
  FaceGeometryOf<T> face(int axis, const BlockCell& cell) const;

  /// With its normal out of the cell.
  template <class T = double>
  FaceGeometryOf<T> outer_face(BlockCell cell, Side side) const;

 private:
  /// The places that follow a cell round a node: until they lead back to it, or up to a ghost.
  std::vector<Place> round_node(const Heading& start) const;

  /// Those of a cell, in order round it.
  template <class T>
  std::array<PointOf<T>, 4> corners(const BlockCell& cell) const;

  const Domain& domain_;
  Connectivity connectivity_;
  std::vector<double> handedness_;
  std::vector<int> first_nodes_{0};  ///< of each block
};

/// The image of a point in a face.
template <class T>
PointOf<T> reflected(PointOf<T> point, const FaceGeometryOf<T>& face) {
  return point - 2 * dot(point - face.centre, face.normal) * face.normal;
}

}  // namespace steadfast
