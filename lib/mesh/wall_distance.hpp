#pragma once

#include <memory>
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

/// Finds the nearest `wall` face, periodic images included, in a time that is logarithmic in their number.
class WallFaces {
 public:
  explicit WallFaces(const Domain& domain);

  struct Face {
    const Segment* wall;
    int index;
    Point shift;  ///< of a periodic image
  };
  /// Null where there is no wall.
  const Face* nearest_to(Point point) const;

 private:
  struct Tree;  // Boost.Geometry takes seconds to compile
  std::vector<Face> faces_;
  std::shared_ptr<const Tree> tree_;
};

}  // namespace steadfast
