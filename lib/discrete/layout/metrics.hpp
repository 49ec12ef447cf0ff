#pragma once

#include "discrete/layout/geometry.hpp"
#include "mesh/chord.hpp"
#include "mesh/wall_distance.hpp"

namespace steadfast {

/// The span of the walls, whose ends each move with the nearest node of a wall. That of open walls has only an x.
template <class T>
ChordOf<T> moving_chord(const Atlas& atlas, double alpha) {
  const Domain& domain = atlas.domain();
  const Chord chord = span_of_walls(domain, alpha);
  const double y_share = body_of(domain, alpha) ? 1 : 0;
  const auto attached = [&](Point end) {
    PointOf<T> motion;
    double least_gap = HUGE_VAL;
    for (const Segment& wall : domain.segments) {
      for (int k = wall.begin; k <= wall.end && wall.condition->is_wall; ++k) {
        const Point node = domain.node(wall, k);
        const double gap = std::hypot(node.x - end.x, y_share * (node.y - end.y));
        if (gap < least_gap) std::tie(least_gap, motion) = std::pair(gap, atlas.node<T>(wall, k) - node.as<T>());
      }
    }
    return PointOf<T>{end.x + motion.x, end.y + y_share * motion.y};
  };
  return {attached(chord.nose), attached(chord.tail)};
}

/// Finds the metrics of a rank's cells from the nodes, in doubles or in `Taped` numbers. It hands each to
/// `sink.put(plane, index, value)`, and calls `sink.next()` when it has done with a face or a cell.
template <class T, class Sink>
class MetricBuilder {
 public:
  /// `geometry` needs to have its boundary, and to show in its planes what the sink has been given.
  MetricBuilder(const Atlas& atlas, const Geometry& geometry, const FlowDefinition& definition)
      : atlas_(atlas), geometry_(geometry), definition_(definition), walls_(atlas.domain()) {
    if (model_->viscous) find_centres();
    if (model_->predicts_transition) chord_ = moving_chord<T>(atlas_, definition_.flow.alpha);
  }

  void measure(Sink& sink) {
    sink_ = &sink;
    const Layout& layout = geometry_.layout;
    const bool thin_layer = definition_.scheme.viscous == ViscousTerms::thin_layer;
    // Round a node of three or five cells the wall-normal lines of one block run along the walls of the next.
    const bool has_one_normal = are_aligned(layout.segments, layout.partition.line_axes());
    for (const Patch& patch : layout.patches) {
      patch_ = patch;
      faces(0);
      faces(1);
      cells();
      if (geometry_.is_axisymmetric) radii();
      if (!model_->viscous) continue;
      face_gradients(patch.line_axis, thin_layer);
      if (!thin_layer || !has_one_normal) face_gradients(1 - patch.line_axis, thin_layer);
      if (model_->turbulent() || geometry_.is_axisymmetric) cell_gradients();
      if (model_->turbulent()) nearest_walls();
    }
  }

 private:
  using Vector = PointOf<T>;

  /// The two vectors that turn differences of a field over `first` and `second` into its gradient.
  static std::array<Vector, 2> reciprocal(Vector first, Vector second) {
    const T inverse = 1 / cross(first, second);
    return {inverse * Vector{second.y, -second.x}, inverse * Vector{-first.y, first.x}};
  }

  static Point plain(Vector vector) { return {value_of(vector.x), value_of(vector.y)}; }

  void find_centres() {
    const Layout& layout = geometry_.layout;
    centres_.resize(layout.plane_size);
    layout.for_each_index([&](const Patch& patch, int i, int j) {
      centres_[patch.frame.at(i, j)] = atlas_.centre<T>({patch.cell(i, j)});
    });
    for (const Rim::Copy& copy : layout.rim.copies) centres_[copy.position] = atlas_.centre<T>(copy.place);
    for (const Rim::Ghost& ghost : layout.rim.ghosts) centres_[ghost.position] = atlas_.centre<T>(ghost.place);
    for (const Rim::Blend& blend : layout.rim.blends) {
      for (const auto& [weight, position] : blend.terms)
        centres_[blend.position] = centres_[blend.position] + weight * centres_[position];
    }
    const std::vector<FaceShape<T>> shapes = geometry_.boundary.shapes<T>(atlas_);
    for (const Corner& corner : geometry_.boundary.corners) {
      const auto at = [&](int offset) { return centres_[corner.position + offset]; };
      const auto [along_i, along_j] = corner.inward;
      centres_[corner.position] = corner.mirror_axis >= 0
                                      ? reflected(at(corner.inward[corner.mirror_axis]), shapes[corner.mirror].geometry)
                                      : at(along_j) + at(along_i) - at(along_i + along_j);
    }
  }

  void faces(int axis) {
    for_each_face(axis, [&](int k, const BlockCell& cell, const Segment* condition) {
      const FaceGeometryOf<T> face = atlas_.face<T>(axis, cell);
      put(normal_x_planes, normal_y_planes, axis, k, face.normal);
      sink_->put(area_planes + axis, k, face.area);
      if (condition == nullptr || condition->condition->is_symmetry) sink_->put(flux_area_planes + axis, k, face.area);
      if (condition == nullptr) sink_->put(open_area_planes + axis, k, face.area);
    });
  }

  void cells() {
    for_each_cell([&](int k, const BlockCell& cell) {
      const double* area_i = planes_[area_planes] + k;
      const double* area_j = planes_[area_planes + 1] + k;
      sink_->put(inverse_perimeter_plane, k, 1 / ((area_i[0] + area_i[1]) + (area_j[0] + area_j[patch_.frame.pitch])));
      sink_->put(volume_plane, k, atlas_.volume<T>(cell));
    });
  }

  void face_gradients(int axis, bool thin_layer) {
    const int side = patch_.frame.step(1 - axis);
    for_each_face(axis, [&](int k, const BlockCell& cell, const Segment* condition) {
      if (planes_[area_planes + axis][k] == 0) return;
      const int left = k - patch_.frame.step(axis);
      const Vector through = centres_[k] - centres_[left];
      const Vector along = (centres_[k + side] - centres_[k - side]) + (centres_[left + side] - centres_[left - side]);
      const Point normal{planes_[normal_x_planes + axis][k], planes_[normal_y_planes + axis][k]};
      std::array<Vector, 2> gradient;
      if (thin_layer || (condition != nullptr && is_uniform_wall(*condition, axis, cell)) ||
          are_nearly_parallel(plain(through), plain(along), normal)) {
        const Vector moving_normal = atlas_.face<T>(axis, cell).normal;
        gradient[0] = (1 / dot(through, moving_normal)) * moving_normal;
      } else {
        gradient = reciprocal(through, along);
      }
      put(through_x_planes, through_y_planes, axis, k, gradient[0]);
      put(along_x_planes, along_y_planes, axis, k, gradient[1]);
    });
  }

  /// Round a sharp corner the six cells of a face may not span the plane.
  static bool are_nearly_parallel(Point through, Point along, Point normal) {
    return square(cross(through, along)) < 0.01 * square(dot(through, normal)) * dot(along, along);
  }

  void radii() {
    for_each_cell([&](int k, const BlockCell& cell) {
      sink_->put(hoop_area_plane, k, 2 * std::numbers::pi * atlas_.area<T>(cell));
      sink_->put(inverse_radius_plane, k, 1 / atlas_.centre<T>({cell}).y);
    });
    for (int axis = 0; axis < 2; ++axis) {
      for_each_face(axis, [&](int k, const BlockCell& cell, const Segment* /*condition*/) {
        const T radius = atlas_.face<T>(axis, cell).centre.y;
        if (value_of(radius) > 0) sink_->put(face_inverse_radius_planes + axis, k, 1 / radius);
      });
    }
  }

  void cell_gradients() {
    const int pitch = patch_.frame.pitch;
    for_each_cell([&](int k, const BlockCell& /*cell*/) {
      const auto gradient = reciprocal(centres_[k + 1] - centres_[k - 1], centres_[k + pitch] - centres_[k - pitch]);
      for (int axis = 0; axis < 2; ++axis) put(gradient_x_planes, gradient_y_planes, axis, k, gradient[axis]);
    });
  }

  struct NearestFace {
    Vector from, to;
    Vector gap;  ///< the way from it to the point
  };

  std::optional<NearestFace> wall_nearest_to(Vector point) {
    const WallFaces::Face* face = walls_.nearest_to(plain(point));
    if (face == nullptr) return std::nullopt;
    const Vector from = atlas_.shifted(atlas_.node<T>(*face->wall, face->index), face->shift);
    const Vector to = atlas_.shifted(atlas_.node<T>(*face->wall, face->index + 1), face->shift);
    return NearestFace{from, to, gap_to(point, from, to)};
  }

  void nearest_walls() {
    const SurfacePair& trips = definition_.flow.trips;
    for_each_cell([&](int k, const BlockCell& /*cell*/) {
      const std::optional<NearestFace> wall = wall_nearest_to(centres_[k]);
      if (!wall) return;
      const T to_wall = length(wall->gap);
      sink_->put(inverse_distance_squared_plane, k, 1 / square(to_wall));
      if (!model_->predicts_transition) return;
      const Vector normal = (1 / to_wall) * wall->gap;
      put(wall_normal_x_plane, wall_normal_y_plane, 0, k, normal);
      if (const std::optional<double> trip = chord_.is_upper(normal) ? trips.upper : trips.lower)
        sink_->put(tripped_plane, k, chord_.share_behind(*trip, wall->from, wall->to));
    });
    for (int axis = 0; axis < 2 && model_->reads_face_surroundings; ++axis) {
      for_each_face(axis, [&](int k, const BlockCell& cell, const Segment* condition) {
        // A wall has no eddy viscosity, so there any finite value serves.
        if (condition != nullptr && condition->condition->no_slip) return;
        if (const std::optional<NearestFace> wall = wall_nearest_to(atlas_.face<T>(axis, cell).centre))
          sink_->put(face_inverse_distance_squared_planes + axis, k, 1 / square(length(wall->gap)));
      });
    }
  }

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

  void put(int x_planes, int y_planes, int axis, int k, Vector vector) {
    sink_->put(x_planes + axis, k, vector.x);
    sink_->put(y_planes + axis, k, vector.y);
  }

  template <class Visit>
  void for_each_cell(const Visit& visit) {
    for (int j = 0; j < patch_.box.nj; ++j) {
      for (int i = 0; i < patch_.box.ni; ++i) {
        visit(patch_.frame.at(i, j), patch_.cell(i, j));
        sink_->next();
      }
    }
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
        visit(patch_.frame.at(i, j), patch_.cell(i, j), condition);
        sink_->next();
      }
    }
  }

  const Atlas& atlas_;
  const Geometry& geometry_;
  const FlowDefinition& definition_;
  Model model_ = definition_.flow.solved_model();
  MetricView planes_ = geometry_.metrics();
  WallFaces walls_;
  std::vector<Vector> centres_;  ///< a plane of those of the cells and of their rim
  ChordOf<T> chord_;
  Sink* sink_ = nullptr;
  Patch patch_;
};

}  // namespace steadfast
