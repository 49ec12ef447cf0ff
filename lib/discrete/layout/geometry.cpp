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

class MetricBuilder {
 public:
  MetricBuilder(const Atlas& atlas, const Layout& layout, double* data)
      : atlas_(atlas), layout_(layout), frame_(layout.frame), planes_{data, frame_.size} {}

  void faces(int axis) {
    for_each_face(axis, [&](int k, Index cell, const Segment* condition) {
      const FaceGeometry face = atlas_.face(axis, cell);
      set(normal_x_planes, normal_y_planes, axis, k, face.normal);
      planes_[area_planes + axis][k] = face.area;
      planes_[flux_area_planes + axis][k] = condition == nullptr || atlas_.is_mirror(*condition) ? face.area : 0;
      planes_[open_area_planes + axis][k] = condition == nullptr ? face.area : 0;
    });
  }

  void cells() {
    frame_.for_each_cell([&](int owned, int k) {
      const Index cell = layout_.index_of(owned);
      const double* area_i = planes_[area_planes] + k;
      const double* area_j = planes_[area_planes + 1] + k;
      planes_[inverse_perimeter_plane][k] = 1 / ((area_i[0] + area_i[1]) + (area_j[0] + area_j[frame_.pitch]));
      planes_[volume_plane][k] = atlas_.volume(cell);
    });
  }

  void find_centres() {
    const Box& box = layout_.box;
    centres_.resize(frame_.size);
    for (int j = -1; j <= box.nj; ++j) {
      for (int i = -1; i <= box.ni; ++i) centres_[frame_.at(i, j)] = atlas_.centre({box.i0 + i, box.j0 + j});
    }
  }

  void face_gradients(int axis, bool thin_layer) {
    const int side = frame_.step(1 - axis);
    for_each_face(axis, [&](int k, Index cell, const Segment* condition) {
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
      const Index cell = layout_.index_of(owned);
      planes_[hoop_area_plane][k] = 2 * std::numbers::pi * std::abs(atlas_.domain().grid.signed_area(cell[0], cell[1]));
      planes_[inverse_radius_plane][k] = 1 / atlas_.centre(cell).y;
    });
    for (int axis = 0; axis < 2; ++axis) {
      for_each_face(axis, [&](int k, Index cell, const Segment* /*condition*/) {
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

  void nearest_walls(const FlowSettings& flow) {
    const Model model = flow.solved_model();
    WallDistance distance(atlas_.domain());
    const Chord chord = model->predicts_transition ? span_of_walls(atlas_.domain(), flow.alpha) : Chord{};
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
      for_each_face(axis, [&](int k, Index cell, const Segment* condition) {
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
  bool is_uniform_wall(const Segment& segment, int axis, Index face) const {
    if (!segment.condition->no_slip) return false;
    const auto ends_in_corner = [&](int step) {
      Index ghost = face;
      ghost[axis] -= is_max(segment.side) ? 0 : 1;
      ghost[1 - axis] += step;
      return atlas_.locate(ghost).kind == Place::Kind::corner;
    };
    return !segment.values.speed || ends_in_corner(-1) || ends_in_corner(1);
  }

  void set(int x_planes, int y_planes, int axis, int k, Point vector) {
    planes_[x_planes + axis][k] = vector.x;
    planes_[y_planes + axis][k] = vector.y;
  }

  /// Gives each face's boundary condition, or null where it lies between two cells.
  template <class Visit>
  void for_each_face(int axis, const Visit& visit) {
    const Extent cells = atlas_.domain().grid.cells();
    const int last = axis == 0 ? cells.ni : cells.nj;
    const Box& box = layout_.box;
    for (int j = 0; j < box.nj + axis; ++j) {
      for (int i = 0; i < box.ni + 1 - axis; ++i) {
        const Index cell{box.i0 + i, box.j0 + j};
        const Segment* segment = nullptr;
        if (cell[axis] == 0 || cell[axis] == last) {
          segment = &atlas_.segment_at(static_cast<Side>(2 * axis + (cell[axis] == 0 ? 0 : 1)), cell[1 - axis]);
          if (segment->is_connection()) segment = nullptr;
        }
        visit(frame_.at(i, j), cell, segment);
      }
    }
  }

  const Atlas& atlas_;
  const Layout& layout_;
  Frame frame_;
  Planes<double> planes_;
  std::vector<Point> centres_;
};

}  // namespace

Geometry::Geometry(const Atlas& atlas, const Layout& layout, const FlowDefinition& definition)
    : is_axisymmetric(atlas.domain().is_axisymmetric),
      frame(layout.frame),
      nodes(frame.ni + 1, frame.nj + 1),
      boundary(atlas, layout) {
  for (int j = 0; j < nodes.nj; ++j) {
    for (int i = 0; i < nodes.ni; ++i) nodes(i, j) = atlas.domain().grid(layout.box.i0 + i, layout.box.j0 + j);
  }
  const Model model = definition.flow.solved_model();
  const std::size_t count = model->reads_face_surroundings || model->predicts_transition ? all_metric_planes
                            : is_axisymmetric                                            ? axisymmetric_metric_planes
                            : model->turbulent()                                         ? turbulent_metric_planes
                            : model->viscous                                             ? laminar_metric_planes
                                                                                         : inviscid_metric_planes;
  planes.resize(count * frame.size);
  MetricBuilder builder(atlas, layout, planes.data());
  builder.faces(0);
  builder.faces(1);
  builder.cells();
  if (is_axisymmetric) builder.radii();
  if (!model->viscous) return;

  builder.find_centres();
  const bool thin_layer = definition.scheme.viscous == ViscousTerms::thin_layer;
  builder.face_gradients(layout.line_axis, thin_layer);
  if (!thin_layer) builder.face_gradients(1 - layout.line_axis, false);
  if (model->turbulent() || is_axisymmetric) builder.cell_gradients();
  if (model->turbulent()) builder.nearest_walls(definition.flow);
}

std::vector<double> Geometry::of_cells(MetricPlane plane) const {
  std::vector<double> values(static_cast<std::size_t>(frame.ni) * frame.nj);
  frame.for_each_cell([&](int cell, int k) { values[cell] = metrics()[plane][k]; });
  return values;
}

std::vector<double> Geometry::perimeters() const {
  std::vector<double> values = of_cells(inverse_perimeter_plane);
  for (double& value : values) value = 1 / value;
  return values;
}

}  // namespace steadfast
