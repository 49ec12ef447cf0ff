#include "discrete/layout/atlas.hpp"

#include <algorithm>

namespace steadfast {
namespace {

Point reflected(Point point, const FaceGeometry& face) {
  return point - 2 * dot(point - face.centre, face.normal) * face.normal;
}

}  // namespace

Atlas::Atlas(const Domain& domain, bool viscous)
    : domain_(domain),
      viscous_(viscous),
      count_{domain.grid.ni - 1, domain.grid.nj - 1},
      handedness_(domain.grid.signed_area(0, 0) > 0 ? 1 : -1) {
  for (const Segment& segment : domain.segments) {
    auto& faces = segments_[static_cast<int>(segment.side)];
    faces.resize(count_[1 - axis_of(segment.side)]);
    std::fill(faces.begin() + segment.begin, faces.begin() + segment.end, &segment);
  }
}

Index Atlas::inside(Side side, int face, int depth) const {
  const int axis = axis_of(side);
  Index position{face, face};
  position[axis] = is_max(side) ? count_[axis] - 1 - depth : depth;
  return position;
}

std::pair<Side, int> Atlas::nearest_face(Index position, int axis) const {
  return {static_cast<Side>(2 * axis + (position[axis] < 0 ? 0 : 1)),
          std::clamp(position[1 - axis], 0, count_[1 - axis] - 1)};
}

Place Atlas::locate(Index position) const {
  Place place{.index = position, .shift = {}};
  for (int axis = 0; axis < 2; ++axis) {
    if (!is_outside(position, axis)) continue;
    const auto [side, face] = nearest_face(position, axis);
    const Segment& segment = segment_at(side, face);
    const int depth = is_max(side) ? position[axis] - count_[axis] : -1 - position[axis];
    if (segment.is_connection()) {
      const Link& link = segment.link;
      const int offset = position[1 - axis] - segment.begin;
      Place beyond = locate(
          inside(link.side, link.begin + (link.reversed ? segment.end - segment.begin - 1 - offset : offset), depth));
      beyond.shift = beyond.shift + link.shift;
      return beyond;
    }
    place = {place.kind == Place::Kind::cell ? Place::Kind::ghost : Place::Kind::corner,
             position,
             {},
             &segment,
             face,
             depth};
  }
  return place;
}

const Segment* Atlas::mirror_at_corner(Index position) const {
  for (int axis = 0; axis < 2; ++axis) {
    const auto [side, face] = nearest_face(position, axis);
    if (is_mirror(segment_at(side, face))) return &segment_at(side, face);
  }
  return nullptr;
}

Point Atlas::centre(Index position) const {
  const Grid& grid = domain_.grid;
  const auto [i, j] = position;
  if (!is_outside(position, 0) && !is_outside(position, 1)) {
    return 0.25 * ((grid(i, j) + grid(i + 1, j + 1)) + (grid(i + 1, j) + grid(i, j + 1)));
  }
  const Place place = locate(position);
  if (place.kind == Place::Kind::cell) return centre(place.index) + place.shift;
  if (place.kind == Place::Kind::ghost) {
    const FaceGeometry face = boundary_face(place.segment->side, place.face);
    const Point inner = centre(inside(place.segment->side, place.face, 0));
    return (is_mirror(*place.segment) ? reflected(inner, face) : 2 * face.centre - inner) + place.shift;
  }
  const Index cell{std::clamp(i, 0, count_[0] - 1), std::clamp(j, 0, count_[1] - 1)};
  if (const Segment* mirror = mirror_at_corner(position)) {
    const int axis = axis_of(mirror->side);
    position[axis] = cell[axis];
    return reflected(centre(position), boundary_face(mirror->side, cell[1 - axis]));
  }
  return centre({i, cell[1]}) + centre({cell[0], j}) - centre(cell);
}

double Atlas::volume(Index cell) const {
  const Grid& grid = domain_.grid;
  const auto [i, j] = cell;
  if (!domain_.is_axisymmetric) return std::abs(grid.signed_area(i, j));
  // Pappus's theorem, for each of the cell's two triangles.
  const auto swept = [](Point a, Point b, Point c) {
    return std::numbers::pi / 3 * cross(b - a, c - a) * (a.y + b.y + c.y);
  };
  return std::abs(swept(grid(i, j), grid(i + 1, j), grid(i + 1, j + 1)) +
                  swept(grid(i, j), grid(i + 1, j + 1), grid(i, j + 1)));
}

FaceGeometry Atlas::face(int axis, Index cell) const {
  const Point from = domain_.grid(cell[0], cell[1]);
  const Point to = domain_.grid(cell[0] + axis, cell[1] + 1 - axis);
  const double size = length(to - from);
  const double scale = size > 0 ? (axis == 0 ? handedness_ : -handedness_) / size : 0;
  return {0.5 * (from + to), scale * Point{to.y - from.y, from.x - to.x}, size, domain_.area_of(from, to)};
}

FaceGeometry Atlas::boundary_face(Side side, int k) const {
  FaceGeometry geometry = face(axis_of(side), inside(side, k, is_max(side) ? -1 : 0));
  if (!is_max(side)) geometry.normal = -1 * geometry.normal;
  return geometry;
}

int wall_normal_axis(const Domain& domain) {
  std::array<double, 2> wall_length{};
  for (const Segment& segment : domain.segments) {
    if (!segment.condition->is_wall) continue;
    for (int k = segment.begin; k < segment.end; ++k) {
      wall_length[axis_of(segment.side)] +=
          length(node_on(domain.grid, segment.side, k + 1) - node_on(domain.grid, segment.side, k));
    }
  }
  return wall_length[0] > 1.001 * wall_length[1] ? 0 : 1;
}

}  // namespace steadfast
