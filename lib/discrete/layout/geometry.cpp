#include "discrete/layout/geometry.hpp"

#include <algorithm>
#include <map>

#include "core/tape.hpp"
#include "discrete/layout/metrics.hpp"

namespace steadfast {
namespace {

/// How far a parabolic profile goes on from one end of a segment, through other blocks.
template <class T>
struct Continuation {
  T length = 0;
  bool ends_on_axis = false;
};

template <class T>
Continuation<T> continuation_of(const Atlas& atlas, const Segment& segment, bool at_end) {
  const Domain& domain = atlas.domain();
  Continuation<T> found{0, domain.is_axisymmetric && domain.node(segment, at_end ? segment.end : segment.begin).y == 0};
  Heading heading{atlas.connectivity().behind(segment.block, segment.side, at_end ? segment.end - 1 : segment.begin),
                  side_of(1 - axis_of(segment.side), at_end), segment.side};
  while (segment.values.profile == Profile::parabolic && atlas.connectivity().advance(heading)) {
    const Segment* next = atlas.condition_at(heading.cell, heading.aside);
    if (next == nullptr || next->block == segment.block || !next->values.is_same_parabola(segment.values)) break;
    const Segment* ahead = atlas.condition_at(heading.cell, heading.ahead);
    found = {found.length + atlas.outer_face<T>(heading.cell, heading.aside).length,
             ahead != nullptr && ahead->condition->is_axis};
  }
  return found;
}

/// A segment with its continuations.
template <class T>
struct Opening {
  Opening(const Atlas& atlas, const Segment& segment)
      : before(continuation_of<T>(atlas, segment, false)),
        after(continuation_of<T>(atlas, segment, true)),
        arc{before.length} {
    for (int k = segment.begin; k < segment.end; ++k)
      arc.push_back(arc.back() + length(atlas.node<T>(segment, k + 1) - atlas.node<T>(segment, k)));
  }

  Continuation<T> before, after;
  std::vector<T> arc;  ///< the length from its start to each node of the segment
};

/// The openings that have been measured, by the numbers of their segments.
template <class T>
using Openings = std::map<int, Opening<T>>;

template <class T>
FaceShape<T> shape_of(const Atlas& atlas, const BoundaryFace& face, Openings<T>& openings) {
  const Segment& segment = face.segment;
  const auto& [before, after, arc] = openings.try_emplace(face.segment_number, atlas, segment).first->second;
  const BlockCell cell = atlas.connectivity().behind(segment.block, segment.side, face.along);
  FaceShape<T> shape;
  shape.geometry = atlas.outer_face<T>(cell, segment.side);
  const PointOf<T> edge = atlas.node<T>(segment, face.along + 1) - atlas.node<T>(segment, face.along);
  shape.tangent = (1 / length(edge)) * edge;
  for (int end = 0; end < 2; ++end)
    shape.stretch[end] = arc[face.along - segment.begin + end] / (arc.back() + after.length);
  if (after.ends_on_axis) shape.stretch = {1 - shape.stretch[1], 1 - shape.stretch[0]};
  shape.depth = dot(shape.geometry.centre - atlas.centre<T>({cell}), shape.geometry.normal);
  return shape;
}

BoundaryFace face_of(const Atlas& atlas, const Rim::Ghost& ghost, Openings<double>& openings) {
  const BlockCell& cell = ghost.place.cell;
  const Segment& segment = *atlas.condition_at(cell, ghost.place.beyond.value());
  BoundaryFace face;
  face.segment = segment;
  face.segment_number = static_cast<int>(&segment - atlas.domain().segments.data());
  face.along = cell.index[1 - face.axis()];
  static_cast<FaceShape<double>&>(face) = shape_of(atlas, face, openings);
  const Opening<double>& opening = openings.at(face.segment_number);
  face.spans_pipe = opening.before.ends_on_axis != opening.after.ends_on_axis;
  face.is_mirror = segment.condition->is_symmetry;
  face.inward = ghost.inward;
  face.cell = ghost.position + ghost.inward;
  face.owned = ghost.owned;
  face.patch = ghost.patch;
  return face;
}

Corner corner_of(const Rim::Corner& corner, const std::vector<BoundaryFace>& faces) {
  const int cell = corner.position + corner.inward[0] + corner.inward[1];
  for (int axis = 0; axis < 2; ++axis) {
    const auto mirror = std::ranges::find_if(faces, [&](const BoundaryFace& face) {
      return face.is_mirror && face.cell == cell && face.inward == corner.inward[axis];
    });
    if (mirror != faces.end()) return {corner, axis, static_cast<int>(mirror - faces.begin())};
  }
  return {corner};
}

struct PlaneWriter {
  Planes<double> planes;

  void put(int plane, int k, double value) const { planes[plane][k] = value; }
  void next() const {}
};

Grid corners_of(const Domain& domain, const Patch& patch) {
  Grid nodes(patch.box.ni + 1, patch.box.nj + 1);
  for (int j = 0; j < nodes.nj; ++j) {
    for (int i = 0; i < nodes.ni; ++i) nodes(i, j) = domain.blocks[patch.block](patch.box.i0 + i, patch.box.j0 + j);
  }
  return nodes;
}

}  // namespace

BoundaryGeometry::BoundaryGeometry(const Atlas& atlas, const Layout& layout) {
  Openings<double> openings;
  for (const Rim::Ghost& ghost : layout.rim.ghosts) faces.push_back(face_of(atlas, ghost, openings));
  const auto is_wall = [](const BoundaryFace& face) { return face.segment.condition->is_wall; };
  walls = std::stable_partition(faces.begin(), faces.end(), is_wall) - faces.begin();
  for (const Rim::Corner& corner : layout.rim.corners) corners.push_back(corner_of(corner, faces));
  for (int n = 0; n < std::ssize(faces); ++n) {
    if (faces[n].owned >= 0) by_cell.push_back(n);
  }
  std::ranges::stable_sort(by_cell, {}, [&](int n) { return faces[n].owned; });
}

template <class T>
std::vector<FaceShape<T>> BoundaryGeometry::shapes(const Atlas& atlas) const {
  Openings<T> openings;
  std::vector<FaceShape<T>> all;
  all.reserve(faces.size());
  for (const BoundaryFace& face : faces) all.push_back(shape_of(atlas, face, openings));
  return all;
}

template std::vector<FaceShape<double>> BoundaryGeometry::shapes(const Atlas&) const;
template std::vector<FaceShape<Taped>> BoundaryGeometry::shapes(const Atlas&) const;

Geometry::Geometry(const Atlas& atlas, const Layout& cells, const FlowDefinition& definition)
    : is_axisymmetric(atlas.domain().is_axisymmetric), layout(cells), boundary(atlas, layout) {
  const Model model = definition.flow.solved_model();
  const std::size_t count = model->reads_face_surroundings || model->predicts_transition ? all_metric_planes
                            : is_axisymmetric                                            ? axisymmetric_metric_planes
                            : model->turbulent()                                         ? turbulent_metric_planes
                            : model->viscous                                             ? laminar_metric_planes
                                                                                         : inviscid_metric_planes;
  planes.resize(count * layout.plane_size);
  PlaneWriter writer{{planes.data(), layout.plane_size}};
  for (const auto& [axis, position] : layout.rim.irregular_faces) writer.put(irregular_planes + axis, position, 1);
  MetricBuilder<double, PlaneWriter>(atlas, *this, definition).measure(writer);
  for (const Patch& patch : layout.patches) nodes.push_back(corners_of(atlas.domain(), patch));
}

std::vector<double> Geometry::of_cells(MetricPlane plane) const {
  std::vector<double> values(layout.owned_cells);
  layout.for_each_cell([&](int cell, int k) { values[cell] = metrics()[plane][k]; });
  return values;
}

std::vector<double> Geometry::perimeters() const {
  std::vector<double> values = of_cells(inverse_perimeter_plane);
  for (double& value : values) value = 1 / value;
  return values;
}

}  // namespace steadfast
