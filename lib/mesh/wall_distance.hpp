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

 private:
  struct Edge {
    Point from, to;
  };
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
