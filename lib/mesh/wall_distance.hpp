#pragma once

#include <vector>

#include "core/scalar.hpp"
#include "mesh/domain.hpp"

namespace steadfast {

/// The way to a point from the nearest point of the edge between two others.
template <class T>
PointOf<T> gap_to(PointOf<T> point, PointOf<T> from, PointOf<T> to) {
  const PointOf<T> along = to - from;
  const PointOf<T> offset = point - from;
  return offset - smaller(larger(dot(offset, along) / dot(along, along), T(0.0)), T(1.0)) * along;
}

/// Distance to the nearest point of the nearest `wall` face, periodic images included. A tree of bounding boxes over
/// the faces makes a query logarithmic in their number.
class WallDistance {
 public:
  explicit WallDistance(const Domain& domain);

  /// Infinite where there is no wall. Quickest for a point near the last one.
  double operator()(Point point);

  struct Edge {
    Point from, to;
    const Segment* wall;
    int face;
    Point shift;  ///< of a periodic image
  };
  /// The face that was nearest to the last point.
  const Edge& last_edge() const { return edges_[nearest_]; }

 private:
  struct Bounds {
    Point low, high;
  };

  void build(int node, int first, int last);
  void search(int node, int first, int last, Point point);
  void try_edge(int edge, Point point);

  std::vector<Edge> edges_;
  std::vector<Bounds> tree_;  ///< the children of node n are 2n and 2n + 1
  int nearest_ = 0;
  double least_square_ = 0;
};

}  // namespace steadfast
