#include "discrete/layout/boundary_face.hpp"

#include <algorithm>
#include <map>

namespace steadfast {
namespace {

/// How far a parabolic profile goes on from one end of a segment, through other blocks.
struct Continuation {
  double length = 0;
  bool ends_on_axis = false;
};

Continuation continuation_of(const Atlas& atlas, const Segment& segment, bool at_end) {
  const Domain& domain = atlas.domain();
  Continuation found{0, domain.is_axisymmetric && domain.node(segment, at_end ? segment.end : segment.begin).y == 0};
  Heading heading{atlas.connectivity().behind(segment.block, segment.side, at_end ? segment.end - 1 : segment.begin),
                  side_of(1 - axis_of(segment.side), at_end), segment.side};
  while (segment.values.profile == Profile::parabolic && atlas.connectivity().advance(heading)) {
    const Segment* next = atlas.condition_at(heading.cell, heading.aside);
    if (next == nullptr || next->block == segment.block || !next->values.is_same_parabola(segment.values)) break;
    const Segment* ahead = atlas.condition_at(heading.cell, heading.ahead);
    found = {found.length + atlas.outer_face(heading.cell, heading.aside).length,
             ahead != nullptr && ahead->condition->is_axis};
  }
  return found;
}

/// A segment with its continuations.
struct Opening {
  Opening(const Atlas& atlas, const Segment& segment)
      : before(continuation_of(atlas, segment, false)),
        after(continuation_of(atlas, segment, true)),
        arc{before.length} {
    for (int k = segment.begin; k < segment.end; ++k)
      arc.push_back(arc.back() + length(atlas.domain().node(segment, k + 1) - atlas.domain().node(segment, k)));
  }

  Continuation before, after;
  std::vector<double> arc;  ///< the length from its start to each node of the segment
};

BoundaryFace face_of(const Atlas& atlas, const Rim::Ghost& ghost, std::map<const Segment*, Opening>& openings) {
  const Domain& domain = atlas.domain();
  const BlockCell& cell = ghost.place.cell;
  const Segment& segment = *atlas.condition_at(cell, ghost.place.beyond.value());
  const auto& [before, after, arc] = openings.try_emplace(&segment, atlas, segment).first->second;
  BoundaryFace face;
  face.segment = segment;
  face.segment_number = static_cast<int>(&segment - domain.segments.data());
  face.along = cell.index[1 - face.axis()];
  face.geometry = atlas.outer_face(cell, segment.side);
  const Point edge = domain.node(segment, face.along + 1) - domain.node(segment, face.along);
  face.tangent = (1 / length(edge)) * edge;
  for (int end = 0; end < 2; ++end)
    face.stretch[end] = arc[face.along - segment.begin + end] / (arc.back() + after.length);
  face.spans_pipe = before.ends_on_axis != after.ends_on_axis;
  if (after.ends_on_axis) face.stretch = {1 - face.stretch[1], 1 - face.stretch[0]};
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
  std::map<const Segment*, Opening> openings;
  for (const Rim::Ghost& ghost : layout.rim.ghosts) faces.push_back(face_of(atlas, ghost, openings));
  for (const Rim::Corner& corner : layout.rim.corners) corners.push_back(corner_of(atlas, corner));
  const auto is_wall = [](const BoundaryFace& face) { return face.segment.condition->is_wall; };
  walls = std::stable_partition(faces.begin(), faces.end(), is_wall) - faces.begin();
  for (int n = 0; n < std::ssize(faces); ++n) {
    if (faces[n].owned >= 0) by_cell.push_back(n);
  }
  std::ranges::stable_sort(by_cell, {}, [&](int n) { return faces[n].owned; });
}

}  // namespace steadfast
