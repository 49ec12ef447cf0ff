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

/// The axis along which a ghost lies beyond its face. Beyond a corner of the grid one side is a connection, which
/// makes the ghost's neighbour towards the other side a cell.
int axis_of_ghost(const Atlas& atlas, Index position, int inward_i) {
  const Extent cells = atlas.domain().grid.cells();
  if (position[0] >= 0 && position[0] < cells.ni) return 1;
  if (position[1] >= 0 && position[1] < cells.nj) return 0;
  return atlas.locate({position[0] + inward_i, position[1]}).kind == Place::Kind::cell ? 0 : 1;
}

}  // namespace

BoundaryGeometry::BoundaryGeometry(const Atlas& atlas, const Layout& layout) {
  const Box& box = layout.box;
  const Frame& frame = layout.frame;
  const Grid& grid = atlas.domain().grid;
  const Index extent{box.ni, box.nj};
  std::map<const Segment*, std::vector<double>> arcs;
  for (const Index local : ring_of(box)) {
    const Index position{box.i0 + local[0], box.j0 + local[1]};
    const Place place = atlas.locate(position);
    const auto outside = [&](int axis) { return local[axis] < 0 || local[axis] >= extent[axis]; };
    const auto inward = [&](int axis) { return local[axis] < 0 ? frame.step(axis) : -frame.step(axis); };
    const int k = frame.at(local[0], local[1]);
    if (place.kind == Place::Kind::corner) {
      Corner corner{k, {inward(0), inward(1)}};
      if (const Segment* mirror = atlas.mirror_at_corner(position)) {
        corner.mirror_axis = axis_of(mirror->side);
        const int along = 1 - corner.mirror_axis;
        const Point normal = atlas.boundary_face(mirror->side, position[along] + (local[along] < 0 ? 1 : -1)).normal;
        corner.normal = {normal.x, normal.y};
      }
      corners.push_back(corner);
    }
    if (place.kind != Place::Kind::ghost || place.depth > 0) continue;

    const Segment& segment = *place.segment;
    const bool is_own = outside(0) != outside(1);
    const int axis = axis_of_ghost(atlas, position, local[0] < 0 ? 1 : -1);
    const auto [arc, is_new] = arcs.try_emplace(&segment);
    if (is_new) arc->second = arc_lengths(grid, segment);
    BoundaryFace face;
    face.segment = segment;
    face.segment_number = static_cast<int>(&segment - atlas.domain().segments.data());
    face.along = place.face;
    face.geometry = atlas.boundary_face(segment.side, place.face);
    const Point edge = node_on(grid, segment.side, place.face + 1) - node_on(grid, segment.side, place.face);
    face.tangent = (1 / length(edge)) * edge;
    for (int end = 0; end < 2; ++end)
      face.stretch[end] = arc->second[place.face - segment.begin + end] / arc->second.back();
    const auto is_on_axis = [&](int node) {
      return atlas.domain().is_axisymmetric && node_on(grid, segment.side, node).y == 0;
    };
    face.spans_pipe = is_on_axis(segment.begin) != is_on_axis(segment.end);
    if (is_on_axis(segment.end)) face.stretch = {1 - face.stretch[1], 1 - face.stretch[0]};
    face.depth =
        dot(face.geometry.centre - atlas.centre(atlas.inside(segment.side, place.face, 0)), face.geometry.normal);
    face.is_mirror = atlas.is_mirror(segment);
    face.inward = inward(axis);
    face.cell = k + face.inward;
    if (is_own) face.owned = std::clamp(local[1], 0, box.nj - 1) * box.ni + std::clamp(local[0], 0, box.ni - 1);
    faces.push_back(face);
  }
  const auto is_wall = [](const BoundaryFace& face) { return face.segment.condition->is_wall; };
  walls = std::stable_partition(faces.begin(), faces.end(), is_wall) - faces.begin();
  faces_by_row.resize(box.nj);
  for (int n = 0; n < static_cast<int>(faces.size()); ++n) {
    if (faces[n].owned >= 0) faces_by_row[faces[n].owned / box.ni].push_back(n);
  }
}

}  // namespace steadfast
