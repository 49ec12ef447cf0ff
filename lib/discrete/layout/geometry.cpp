#include "discrete/layout/geometry.hpp"

#include "mesh/chord.hpp"
#include "mesh/wall_distance.hpp"

namespace steadfast {
namespace {

/// The two vectors that turn differences of a field over `first` and `second` into its gradient.
std::array<Point, 2> reciprocal(Point first, Point second) {
  const double inverse = 1 / cross(first, second);
  return {inverse * Point{second.y, -second.x}, inverse * Point{-first.y, first.x}};
}

/// A plane of the centres of the cells and of their rim.
std::vector<Point> centres_of(const Atlas& atlas, const Layout& layout, const BoundaryGeometry& boundary) {
  std::vector<Point> centres(layout.plane_size);
  for (const Patch& patch : layout.patches) {
    for (int j = 0; j < patch.box.nj; ++j) {
      for (int i = 0; i < patch.box.ni; ++i) centres[patch.frame.at(i, j)] = atlas.centre({patch.cell(i, j)});
    }
  }
  for (const Rim::Copy& copy : layout.rim.copies) centres[copy.position] = atlas.centre(copy.place);
  for (const Rim::Ghost& ghost : layout.rim.ghosts) centres[ghost.position] = atlas.centre(ghost.place);
  for (const Rim::Blend& blend : layout.rim.blends) {
    for (const auto& [weight, position] : blend.terms)
      centres[blend.position] = centres[blend.position] + weight * centres[position];
  }
  for (const Corner& corner : boundary.corners) {
    const auto at = [&](int offset) { return centres[corner.position + offset]; };
    const auto [along_i, along_j] = corner.inward;
    centres[corner.position] = corner.mirror_axis >= 0 ? reflected(at(corner.inward[corner.mirror_axis]),
                                                                   {corner.point, {corner.normal.x, corner.normal.y}})
                                                       : at(along_j) + at(along_i) - at(along_i + along_j);
  }
  return centres;
}

/// Fills the metrics of one patch.
class MetricBuilder {
 public:
  MetricBuilder(const Atlas& atlas, const Patch& patch, Planes<double> planes, const std::vector<Point>& centres)
      : atlas_(atlas), patch_(patch), frame_(patch.frame), planes_(planes), centres_(centres) {}

  void faces(int axis) {
    for_each_face(axis, [&](int k, const BlockCell& cell, const Segment* condition) {
      const FaceGeometry face = atlas_.face(axis, cell);
      set(normal_x_planes, normal_y_planes, axis, k, face.normal);
      planes_[area_planes + axis][k] = face.area;
      planes_[flux_area_planes + axis][k] = condition == nullptr || atlas_.is_mirror(*condition) ? face.area : 0;
      planes_[open_area_planes + axis][k] = condition == nullptr ? face.area : 0;
    });
  }

  void cells() {
    frame_.for_each_cell([&](int owned, int k) {
      const BlockCell cell = patch_.cell(owned % frame_.ni, owned / frame_.ni);
      const double* area_i = planes_[area_planes] + k;
      const double* area_j = planes_[area_planes + 1] + k;
      planes_[inverse_perimeter_plane][k] = 1 / ((area_i[0] + area_i[1]) + (area_j[0] + area_j[frame_.pitch]));
      planes_[volume_plane][k] = atlas_.volume(cell);
    });
  }

  void face_gradients(int axis, bool thin_layer) {
    const int side = frame_.step(1 - axis);
    for_each_face(axis, [&](int k, const BlockCell& cell, const Segment* condition) {
      const int left = k - frame_.step(axis);
      const Point normal{planes_[normal_x_planes + axis][k], planes_[normal_y_planes + axis][k]};
      const Point through = centres_[k] - centres_[left];
      const Point along = (centres_[k + side] - centres_[k - side]) + (centres_[left + side] - centres_[left - side]);
      // Round a sharp corner the six cells may not span the plane.
      const bool normal_only = thin_layer || (condition != nullptr && is_uniform_wall(*condition, axis, cell)) ||
                               square(cross(through, along)) < 0.01 * square(dot(through, normal)) * dot(along, along);
      const std::array gradient =
          normal_only ? std::array{(1 / dot(through, normal)) * normal, Point{}} : reciprocal(through, along);
      if (planes_[area_planes + axis][k] == 0) return;
      set(through_x_planes, through_y_planes, axis, k, gradient[0]);
      set(along_x_planes, along_y_planes, axis, k, gradient[1]);
    });
  }

  void radii() {
    frame_.for_each_cell([&](int owned, int k) {
      const BlockCell cell = patch_.cell(owned % frame_.ni, owned / frame_.ni);
      planes_[hoop_area_plane][k] = 2 * std::numbers::pi * atlas_.area(cell);
      planes_[inverse_radius_plane][k] = 1 / atlas_.centre({cell}).y;
    });
    for (int axis = 0; axis < 2; ++axis) {
      for_each_face(axis, [&](int k, const BlockCell& cell, const Segment* /*condition*/) {
        const double radius = atlas_.face(axis, cell).centre.y;
        planes_[face_inverse_radius_planes + axis][k] = radius > 0 ? 1 / radius : 0;
      });
    }
  }

  void cell_gradients() {
    frame_.for_each_cell([&](int /*owned*/, int k) {
      const auto gradient =
          reciprocal(centres_[k + 1] - centres_[k - 1], centres_[k + frame_.pitch] - centres_[k - frame_.pitch]);
      for (int axis = 0; axis < 2; ++axis) set(gradient_x_planes, gradient_y_planes, axis, k, gradient[axis]);
    });
  }

  void nearest_walls(const FlowSettings& flow, WallDistance& distance, const Chord& chord) {
    const Model model = flow.solved_model();
    frame_.for_each_cell([&](int /*owned*/, int k) {
      const double to_wall = distance(centres_[k]);
      planes_[inverse_distance_squared_plane][k] = 1 / square(to_wall);
      if (!model->predicts_transition || !std::isfinite(to_wall)) return;
      const Point normal = (1 / to_wall) * distance.last_gap();
      set(wall_normal_x_plane, wall_normal_y_plane, 0, k, normal);
      if (const std::optional<double> trip = chord.is_upper(normal) ? flow.trips.upper : flow.trips.lower)
        planes_[tripped_plane][k] = chord.share_behind(*trip, distance.last_edge().from, distance.last_edge().to);
    });
    for (int axis = 0; axis < 2 && model->reads_face_surroundings; ++axis) {
      for_each_face(axis, [&](int k, const BlockCell& cell, const Segment* condition) {
        // A wall has no eddy viscosity, so there any finite value serves.
        const bool is_wall = condition != nullptr && condition->condition->no_slip;
        planes_[face_inverse_distance_squared_planes + axis][k] =
            is_wall ? 0 : 1 / square(distance(atlas_.face(axis, cell).centre));
      });
    }
  }

 private:
  /// Nothing varies along a wall at rest. A moving wall's velocity turns with it, which counts everywhere but in a
  /// corner of the grid, where the velocity may jump.
  bool is_uniform_wall(const Segment& segment, int axis, BlockCell face) const {
    if (!segment.condition->no_slip) return false;
    face.index[axis] -= is_max(segment.side) ? 1 : 0;
    const auto ends_in_corner = [&](bool at_max) {
      return atlas_.condition_at(face, side_of(1 - axis, at_max)) != nullptr;
    };
    return !segment.values.speed || ends_in_corner(false) || ends_in_corner(true);
  }

  void set(int x_planes, int y_planes, int axis, int k, Point vector) {
    planes_[x_planes + axis][k] = vector.x;
    planes_[y_planes + axis][k] = vector.y;
  }

  /// Gives each face's boundary condition, or null where it lies between two cells.
  template <class Visit>
  void for_each_face(int axis, const Visit& visit) {
    const Box& box = patch_.box;
    for (int j = 0; j < box.nj + axis; ++j) {
      for (int i = 0; i < box.ni + 1 - axis; ++i) {
        const Segment* condition = nullptr;
        if (Index{i, j}[axis] == 0) condition = atlas_.condition_at(patch_.cell(i, j), side_of(axis, false));
        if (i == box.ni || j == box.nj)
          condition = atlas_.condition_at(patch_.cell(i - 1 + axis, j - axis), side_of(axis, true));
        visit(frame_.at(i, j), patch_.cell(i, j), condition);
      }
    }
  }

  const Atlas& atlas_;
  const Patch& patch_;
  Frame frame_;
  Planes<double> planes_;
  const std::vector<Point>& centres_;
};

Grid nodes_of(const Domain& domain, const Patch& patch) {
  Grid nodes(patch.box.ni + 1, patch.box.nj + 1);
  for (int j = 0; j < nodes.nj; ++j) {
    for (int i = 0; i < nodes.ni; ++i) nodes(i, j) = domain.blocks[patch.block](patch.box.i0 + i, patch.box.j0 + j);
  }
  return nodes;
}

}  // namespace

Geometry::Geometry(const Atlas& atlas, const Layout& cells, const FlowDefinition& definition)
    : is_axisymmetric(atlas.domain().is_axisymmetric), layout(cells), boundary(atlas, layout) {
  const Model model = definition.flow.solved_model();
  const std::size_t count = model->reads_face_surroundings || model->predicts_transition ? all_metric_planes
                            : is_axisymmetric                                            ? axisymmetric_metric_planes
                            : model->turbulent()                                         ? turbulent_metric_planes
                            : model->viscous                                             ? laminar_metric_planes
                                                                                         : inviscid_metric_planes;
  planes.resize(count * layout.plane_size);
  const Planes<double> filled{planes.data(), layout.plane_size};
  for (const auto& [axis, position] : layout.rim.irregular_faces) filled[irregular_planes + axis][position] = 1;

  const std::vector<Point> centres = model->viscous ? centres_of(atlas, layout, boundary) : std::vector<Point>();
  const bool thin_layer = definition.scheme.viscous == ViscousTerms::thin_layer;
  // Round a node of three or five cells the wall-normal lines of one block run along the walls of the next.
  const bool has_one_normal = are_aligned(layout.segments, layout.partition.line_axes());
  WallDistance distance(atlas.domain());
  const Chord chord = model->predicts_transition ? span_of_walls(atlas.domain(), definition.flow.alpha) : Chord{};
  for (const Patch& patch : layout.patches) {
    nodes.push_back(nodes_of(atlas.domain(), patch));
    MetricBuilder builder(atlas, patch, filled, centres);
    builder.faces(0);
    builder.faces(1);
    builder.cells();
    if (is_axisymmetric) builder.radii();
    if (!model->viscous) continue;
    builder.face_gradients(patch.line_axis, thin_layer);
    if (!thin_layer || !has_one_normal) builder.face_gradients(1 - patch.line_axis, thin_layer);
    if (model->turbulent() || is_axisymmetric) builder.cell_gradients();
    if (model->turbulent()) builder.nearest_walls(definition.flow, distance, chord);
  }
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
