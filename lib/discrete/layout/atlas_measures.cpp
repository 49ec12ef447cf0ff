#include <algorithm>
#include <numbers>

#include "core/tape.hpp"
#include "discrete/layout/atlas.hpp"

namespace steadfast {

template <class T>
PointOf<T> Atlas::node(int block, int i, int j) const {
  const Grid& grid = domain_.blocks[block];
  if constexpr (std::is_same_v<T, Taped>) {
    const int number = first_nodes_[block] + j * grid.ni + i;
    return {Taped::input(grid(i, j).x, 2 * number), Taped::input(grid(i, j).y, 2 * number + 1)};
  } else {
    return grid(i, j);
  }
}

template <class T>
PointOf<T> Atlas::shifted(PointOf<T> point, Point shift) const {
  if constexpr (std::is_same_v<T, Taped>) {
    if (length(shift) == 0) return point;
    for (const Segment& segment : domain_.segments) {
      if (length(segment.link.shift - shift) > 1e-9 * length(shift)) continue;
      const Segment other{.side = segment.link.side, .block = segment.link.block};
      return point + (node<T>(segment, segment.begin) - node<T>(other, segment.node_beyond(segment.begin)));
    }
  }
  return point + shift.as<T>();
}

template <class T>
std::array<PointOf<T>, 4> Atlas::corners(const BlockCell& cell) const {
  const auto [i, j] = cell.index;
  return {node<T>(cell.block, i, j), node<T>(cell.block, i + 1, j), node<T>(cell.block, i + 1, j + 1),
          node<T>(cell.block, i, j + 1)};
}

template <class T>
PointOf<T> Atlas::centre(const Place& place) const {
  const auto [a, b, c, d] = corners<T>(place.cell);
  const PointOf<T> inner = 0.25 * ((a + c) + (b + d));
  if (!place.beyond) return shifted(inner, place.shift);
  const FaceGeometryOf<T> face = outer_face<T>(place.cell, *place.beyond);
  return shifted(condition_at(place.cell, *place.beyond)->condition->is_symmetry ? reflected(inner, face)
                                                                                 : 2 * face.centre - inner,
                 place.shift);
}

template <class T>
T Atlas::area(const BlockCell& cell) const {
  const auto [a, b, c, d] = corners<T>(cell);
  return magnitude(signed_area_of(a, b, c, d));
}

template <class T>
T Atlas::volume(const BlockCell& cell) const {
  if (!domain_.is_axisymmetric) return area<T>(cell);
  // Pappus's theorem, for each of the cell's two triangles.
  const auto swept = [](PointOf<T> first, PointOf<T> second, PointOf<T> third) {
    return std::numbers::pi / 3 * cross(second - first, third - first) * (first.y + second.y + third.y);
  };
  const auto [a, b, c, d] = corners<T>(cell);
  return magnitude(swept(a, b, c) + swept(a, c, d));
}

template <class T>
FaceGeometryOf<T> Atlas::face(int axis, const BlockCell& cell) const {
  const auto [i, j] = cell.index;
  const PointOf<T> from = node<T>(cell.block, i, j);
  const PointOf<T> to = node<T>(cell.block, i + axis, j + 1 - axis);
  const T size = length(to - from);
  const T scale = value_of(size) > 0 ? (axis == 0 ? 1 : -1) * handedness_[cell.block] / size : 0;
  return {0.5 * (from + to), scale * PointOf<T>{to.y - from.y, from.x - to.x}, size, domain_.area_of(from, to)};
}

template <class T>
FaceGeometryOf<T> Atlas::outer_face(BlockCell cell, Side side) const {
  if (is_max(side)) ++cell.index[axis_of(side)];
  FaceGeometryOf<T> geometry = face<T>(axis_of(side), cell);
  if (!is_max(side)) geometry.normal = -1 * geometry.normal;
  return geometry;
}

template PointOf<double> Atlas::node<double>(int, int, int) const;
template PointOf<double> Atlas::shifted(PointOf<double>, Point) const;
template PointOf<double> Atlas::centre<double>(const Place&) const;
template double Atlas::area<double>(const BlockCell&) const;
template double Atlas::volume<double>(const BlockCell&) const;
template FaceGeometryOf<double> Atlas::face<double>(int, const BlockCell&) const;
template FaceGeometryOf<double> Atlas::outer_face<double>(BlockCell, Side) const;

template PointOf<Taped> Atlas::node<Taped>(int, int, int) const;
template PointOf<Taped> Atlas::shifted(PointOf<Taped>, Point) const;
template PointOf<Taped> Atlas::centre<Taped>(const Place&) const;
template Taped Atlas::area<Taped>(const BlockCell&) const;
template Taped Atlas::volume<Taped>(const BlockCell&) const;
template FaceGeometryOf<Taped> Atlas::face<Taped>(int, const BlockCell&) const;
template FaceGeometryOf<Taped> Atlas::outer_face<Taped>(BlockCell, Side) const;

}  // namespace steadfast
