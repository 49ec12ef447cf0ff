#include "mesh/wall_distance.hpp"

#define BOOST_ALLOW_DEPRECATED_HEADERS  // which Boost 1.74 itself includes

#include <algorithm>
#include <boost/geometry.hpp>

namespace steadfast {
namespace {

namespace geometry = boost::geometry;
using Position = geometry::model::point<double, 2, geometry::cs::cartesian>;
using NumberedEdge = std::pair<geometry::model::segment<Position>, std::size_t>;

Position position_of(Point point) { return {point.x, point.y}; }

}  // namespace

struct WallFaces::Tree : geometry::index::rtree<NumberedEdge, geometry::index::linear<8>> {
  using rtree::rtree;
};

WallFaces::WallFaces(const Domain& domain) {
  std::vector<Point> shifts{Point{}};
  for (const Segment& segment : domain.segments) {
    const Point shift = segment.link.shift;
    const auto same = [&](Point known) { return length(known - shift) <= 1e-9 * length(shift); };
    if (std::none_of(shifts.begin(), shifts.end(), same)) shifts.push_back(shift);
  }
  std::vector<NumberedEdge> edges;
  for (const Point shift : shifts) {
    for (const Segment& segment : domain.segments) {
      if (!segment.condition->no_slip) continue;
      const auto node = [&](int k) { return position_of(domain.node(segment, k) + shift); };
      for (int k = segment.begin; k < segment.end; ++k) {
        edges.push_back({{node(k), node(k + 1)}, faces_.size()});
        faces_.push_back({&segment, k, shift});
      }
    }
  }
  tree_ = std::make_shared<Tree>(edges);
}

const WallFaces::Face* WallFaces::nearest_to(Point point) const {
  NumberedEdge edge;
  return tree_->query(geometry::index::nearest(position_of(point), 1), &edge) > 0 ? &faces_[edge.second] : nullptr;
}

}  // namespace steadfast
