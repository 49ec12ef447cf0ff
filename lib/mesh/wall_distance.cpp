#include "mesh/wall_distance.hpp"

#include <algorithm>
#include <limits>

namespace steadfast {
namespace {

constexpr int leaf_edges = 4;

Point lowest(Point a, Point b) { return {std::min(a.x, b.x), std::min(a.y, b.y)}; }
Point highest(Point a, Point b) { return {std::max(a.x, b.x), std::max(a.y, b.y)}; }

}  // namespace

WallDistance::WallDistance(const Domain& domain) {
  std::vector<Point> shifts{Point{}};
  for (const Segment& segment : domain.segments) {
    const Point shift = segment.link.shift;
    const auto same = [&](Point known) { return length(known - shift) <= 1e-9 * length(shift); };
    if (std::none_of(shifts.begin(), shifts.end(), same)) shifts.push_back(shift);
  }
  for (const Point shift : shifts) {
    for (const Segment& segment : domain.segments) {
      if (!segment.condition->no_slip) continue;
      for (int k = segment.begin; k < segment.end; ++k) {
        edges_.push_back({domain.node(segment, k) + shift, domain.node(segment, k + 1) + shift, &segment, k, shift});
      }
    }
  }
  tree_.resize(2 * edges_.size() + 2);
  if (!edges_.empty()) build(1, 0, static_cast<int>(edges_.size()));
}

void WallDistance::build(int node, int first, int last) {
  Bounds bounds{edges_[first].from, edges_[first].from};
  for (int k = first; k < last; ++k) {
    bounds.low = lowest(bounds.low, lowest(edges_[k].from, edges_[k].to));
    bounds.high = highest(bounds.high, highest(edges_[k].from, edges_[k].to));
  }
  tree_[node] = bounds;
  if (last - first <= leaf_edges) return;
  build(2 * node, first, (first + last) / 2);
  build(2 * node + 1, (first + last) / 2, last);
}

void WallDistance::try_edge(int edge, Point point) {
  const Point gap = gap_to(point, edges_[edge].from, edges_[edge].to);
  if (dot(gap, gap) < least_square_) {
    least_square_ = dot(gap, gap);
    nearest_ = edge;
  }
}

void WallDistance::search(int node, int first, int last, Point point) {
  const Point gap = point - highest(tree_[node].low, lowest(point, tree_[node].high));
  if (dot(gap, gap) >= least_square_) return;
  if (last - first <= leaf_edges) {
    for (int k = first; k < last; ++k) try_edge(k, point);
    return;
  }
  search(2 * node, first, (first + last) / 2, point);
  search(2 * node + 1, (first + last) / 2, last, point);
}

double WallDistance::operator()(Point point) {
  least_square_ = std::numeric_limits<double>::infinity();
  if (!edges_.empty()) {
    try_edge(nearest_, point);
    search(1, 0, static_cast<int>(edges_.size()), point);
  }
  return std::sqrt(least_square_);
}

}  // namespace steadfast
