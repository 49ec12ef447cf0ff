#include "discrete/layout/boundary_face.hpp"

#include <algorithm>
#include <map>

namespace steadfast {
namespace {

/// Arc length at each node of a segment.
std::vector<double> arc_lengths(const Grid& grid, const Segment& segment) {
  std::vector<double> arc{0};
  for (int k = segment.begin; k < segment.end; ++k) {
    arc.push_back(arc.back() + length(node_on(grid, segment.side, k + 1) - node_on(grid, segment.side, k)));
  }
  return arc;
}

BoundaryFace face_of(const Atlas& atlas, const Rim::Ghost& ghost, std::map<const Segment*, std::vector<double>>& arcs) {
  const Domain& domain = atlas.domain();
  const BlockCell& cell = ghost.place.cell;
  const Segment& segment = *atlas.condition_at(cell, ghost.place.beyond.value());
  const auto [arc, is_new] = arcs.try_emplace(&segment);
  if (is_new) arc->second = arc_lengths(domain.blocks[segment.block], segment);
  BoundaryFace face;
  face.segment = segment;
  face.segment_number = static_cast<int>(&segment - domain.segments.data());
  face.along = cell.index[1 - face.axis()];
  face.geometry = atlas.outer_face(cell, segment.side);
  const Point edge = domain.node(segment, face.along + 1) - domain.node(segment, face.along);
  face.tangent = (1 / length(edge)) * edge;
  for (int end = 0; end < 2; ++end)
    face.stretch[end] = arc->second[face.along - segment.begin + end] / arc->second.back();
  const auto is_on_axis = [&](int node) { return domain.is_axisymmetric && domain.node(segment, node).y == 0; };
  face.spans_pipe = is_on_axis(segment.begin) != is_on_axis(segment.end);
  if (is_on_axis(segment.end)) face.stretch = {1 - face.stretch[1], 1 - face.stretch[0]};
  face.depth = dot(face.geometry.centre - atlas.centre({cell}), face.geometry.normal);
  face.is_mirror = atlas.is_mirror(segment);
  face.inward = ghost.inward;
  face.cell = ghost.position + ghost.inward;
  face.owned = ghost.owned;
  face.patch = ghost.patch;
  return face;
}

Corner corner_of(const Atlas& atlas, const Rim::Corner& corner) {
  for (int axis = 0; axis < 2; ++axis) {
    if (!atlas.is_mirror(*atlas.condition_at(corner.cell, corner.sides[axis]))) continue;
    const FaceGeometry mirror = atlas.outer_face(corner.cell, corner.sides[axis]);
    return {corner.position, corner.inward, axis, {mirror.normal.x, mirror.normal.y}, mirror.centre};
  }
  return {corner.position, corner.inward};
}

}  // namespace

BoundaryGeometry::BoundaryGeometry(const Atlas& atlas, const Layout& layout) {
  std::map<const Segment*, std::vector<double>> arcs;
  for (const Rim::Ghost& ghost : layout.rim.ghosts) faces.push_back(face_of(atlas, ghost, arcs));
  for (const Rim::Corner& corner : layout.rim.corners) corners.push_back(corner_of(atlas, corner));
  const auto is_wall = [](const BoundaryFace& face) { return face.segment.condition->is_wall; };
  walls = std::stable_partition(faces.begin(), faces.end(), is_wall) - faces.begin();
  for (int n = 0; n < std::ssize(faces); ++n) {
    if (faces[n].owned >= 0) by_cell.push_back(n);
  }
  std::ranges::stable_sort(by_cell, {}, [&](int n) { return faces[n].owned; });
}

}  // namespace steadfast
