#include "discrete/layout/atlas.hpp"

#include <algorithm>
#include <numbers>

#include "core/tape.hpp"

namespace steadfast {
namespace {

void add(std::vector<Term>& terms, double weight, const Place& place) {
  const auto known = std::ranges::find_if(terms, [&](const Term& term) { return term.place.is_same(place); });
  if (known == terms.end()) return terms.push_back({weight, place});
  known->weight += weight;
  if (std::abs(known->weight) < 1e-12) terms.erase(known);
}

}  // namespace

Atlas::Atlas(const Domain& domain) : domain_(domain), connectivity_(cells_of(domain.blocks), domain.segments) {
  for (const Grid& grid : domain.blocks) {
    handedness_.push_back(grid.signed_area(0, 0) > 0 ? 1 : -1);
    first_nodes_.push_back(first_nodes_.back() + grid.ni * grid.nj);
  }
}

const Segment* Atlas::condition_at(const BlockCell& cell, Side side) const {
  const Segment* segment = connectivity_.segment_at(cell, side);
  return segment != nullptr && !segment->is_connection() ? segment : nullptr;
}

std::optional<Place> Atlas::along(const BlockCell& cell, Side side, int steps) const {
  Heading heading{cell, side, side_of(1 - axis_of(side), false)};
  while (steps > 0 && connectivity_.advance(heading)) --steps;
  if (steps > 1) return std::nullopt;
  return Place{heading.cell, heading.shift, steps == 1 ? std::optional(heading.ahead) : std::nullopt};
}

std::vector<Place> Atlas::round_node(const Heading& start) const {
  std::vector<Place> places;
  for (Heading heading = start;;) {
    if (!connectivity_.turn(heading)) {
      places.push_back({heading.cell, heading.shift, heading.ahead});
      return places;
    }
    if (heading.cell == start.cell && heading.ahead == start.ahead && heading.aside == start.aside) return places;
    places.push_back({heading.cell, heading.shift});
  }
}

std::vector<Term> Atlas::diagonal(const BlockCell& cell, Side a, Side b) const {
  const std::vector<Place> one_way = round_node({cell, a, b});
  const std::vector<Place> other_way = round_node({cell, b, a});
  const bool is_inside = !one_way.back().beyond;
  const std::size_t cells = is_inside ? one_way.size() + 1 : one_way.size() + other_way.size() - 1;
  if (cells == 1) return {};
  if (cells == 4 || (cells == 2 && !is_inside)) {
    // At a trailing edge, where four cells meet too, each surface keeps its own ghost.
    const bool takes_other = one_way.size() == 1 || (other_way.size() == 2 && !is_inside);
    return {{1, takes_other ? other_way[1] : one_way[1]}};
  }
  // The node's value is the mean of the cells, with the two ghosts, if any, as one more. A stencil takes it for the
  // mean of the cell, its two neighbours and the blend.
  const double share = 4.0 / static_cast<double>(is_inside ? cells : cells + 1);
  std::vector<Term> terms;
  add(terms, share - 1, {cell});
  for (const std::vector<Place>* way : {&one_way, &other_way}) {
    add(terms, -1, way->front());
    for (const Place& place : *way) add(terms, is_inside || place.beyond ? 0.5 * share : share, place);
  }
  return terms;
}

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
