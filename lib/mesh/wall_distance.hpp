#pragma once

#include <vector>

#include "mesh/domain.hpp"

namespace steadfast {

/// Distance to the nearest point of the nearest `wall` face, periodic images included. A tree of bounding boxes over
/// the faces makes a query logarithmic in their number.
class WallDistance {
 public:
  explicit WallDistance(const Domain& domain);

  /// Infinite where there is no wall. Quickest for a point near the last one.
  double operator()(Point point);

  struct Edge {
    Point from, to;
  };
  /// The face that was nearest to the last point, and the way from it to that point.
  const Edge& last_edge() const { return edges_[nearest_]; }
  Point last_gap() const { return gap_; }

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
  Point gap_;
  double least_square_ = 0;
};

}  // namespace steadfast
