#include <algorithm>
#include <optional>

#include "core/collective.hpp"
#include "core/tape.hpp"
#include "discrete/layout/metrics.hpp"
#include "discrete/sensitivity/lagrangian.hpp"

namespace steadfast {
namespace {

/// A plane that the residual or the forces vary with. The perimeters do not count, since they only scale a residual of
/// 0.
struct Metric {
  int plane;
  int partner;                ///< the other component of a vector
  std::optional<int> axis{};  ///< of the faces that it belongs to; none if it belongs to the cells

  /// The residual is linear in it, or but for an eddy viscosity, so a difference to one side serves.
  bool is_linear() const { return plane == volume_plane || (plane >= area_planes && plane < laminar_metric_planes); }
  bool is_normal() const { return plane >= normal_x_planes && plane < area_planes; }
};

std::vector<Metric> metrics_of(const Geometry& geometry) {
  std::vector<Metric> metrics;
  const auto add = [&](int x, int y, std::optional<int> axis) {
    if (static_cast<std::size_t>(x) * geometry.layout.plane_size >= geometry.planes.size()) return;
    metrics.push_back({x, y, axis});
    if (y != x) metrics.push_back({y, x, axis});
  };
  for (const int plane :
       {volume_plane, inverse_distance_squared_plane, hoop_area_plane, inverse_radius_plane, tripped_plane})
    add(plane, plane, std::nullopt);
  add(wall_normal_x_plane, wall_normal_y_plane, std::nullopt);
  for (int axis = 0; axis < 2; ++axis) {
    add(gradient_x_planes + axis, gradient_y_planes + axis, std::nullopt);
    for (const int planes :
         {area_planes, flux_area_planes, face_inverse_radius_planes, face_inverse_distance_squared_planes})
      add(planes + axis, planes + axis, axis);
    add(normal_x_planes + axis, normal_y_planes + axis, axis);
    add(through_x_planes + axis, through_y_planes + axis, axis);
    add(along_x_planes + axis, along_y_planes + axis, axis);
  }
  return metrics;
}

/// Upwinding has a kink where the flow runs along a face, which near a wall it nearly does. So a normal is turned by as
/// little as the round-off of the pressure allows, and a slow gas's pressure is large beside its changes.
double relative_step(const Metric& metric, const FlowEquations& equations) {
  if (!metric.is_normal()) return metric_step;
  constexpr double turn = 3e-9, slow_mach = 0.3;
  return equations.is_gas() ? turn * std::max(slow_mach / equations.expected_mach(), 1.0) : turn;
}

/// Calls visit(owned cell, index in the planes of its metric). Of its two faces, that is the one of this parity.
template <class Visit>
void for_each_place(const Layout& layout, const Metric& metric, int parity, const Visit& visit) {
  layout.for_each_index([&](const Patch& patch, int i, int j) {
    const bool is_high_face = metric.axis && (metric.axis == 0 ? i : j) % 2 != parity;
    visit(patch.owned(i, j), patch.frame.at(i, j) + (is_high_face ? patch.frame.step(*metric.axis) : 0));
  });
}

/// Adds each metric, times the slope by it, to the tape's sum. The tape stays as short as it was at the start.
struct WeighingSink {
  Tape& tape;
  MetricView slopes;
  std::size_t kept = tape.size();

  void put(int plane, int k, const Taped& metric) const { tape.add(slopes[plane][k], metric); }
  void next() const { tape.rewind(kept); }
};

/// The areas of an outlet and of its throat decide what speed is expected in a duct, which scales some of the scheme.
void add_outlets(Lagrangian& lagrangian, const Atlas& atlas, Tape& tape) {
  const Layout& layout = lagrangian.geometry().layout;
  const FlowDefinition flow = lagrangian.residual().equations().definition();
  std::vector<Segment> segments = layout.segments;
  for (Segment& outlet : segments) {
    if (!outlet.condition->is_outlet) continue;
    const int own_line = index_on(atlas.domain().blocks[outlet.block], outlet.side, 0)[axis_of(outlet.side)];
    const auto node_at = [&](int i, int j) { return atlas.node<Taped>(outlet.block, i, j); };
    for (const auto& measure : {std::pair{&outlet.area, own_line}, {&outlet.throat, outlet.throat_line}}) {
      const double area = *measure.first;
      const double change = lagrangian.change([&](double sign) {
        *measure.first = area * (1 + sign * metric_step);
        lagrangian.residual().set_flow(flow, segments);
      });
      if (rank_of(layout.comm) == 0)
        tape.add(change / (metric_step * area), atlas.domain().area_on_line(outlet, measure.second, node_at));
    }
  }
}

/// The point vortex keeps its place on the body's chord. A far field depends only on where its faces lie from there.
void add_vortex(Lagrangian& lagrangian, const std::vector<FaceShape<double>>& by_faces, const Atlas& atlas,
                Tape& tape) {
  const FlowDefinition& flow = lagrangian.residual().equations().definition();
  const std::optional<Point> vortex = flow.reference.lifting_body;
  if (!vortex || !lagrangian.residual().equations().stream().vortex) return;
  Point slope;
  for (std::size_t n = 0; n < by_faces.size(); ++n) {
    if (lagrangian.geometry().boundary.faces[n].segment.condition->is_far_field)
      slope = slope - by_faces[n].geometry.centre;
  }
  const Chord chord = span_of_walls(atlas.domain(), flow.flow.alpha);
  const ChordOf<Taped> moving = moving_chord<Taped>(atlas, flow.flow.alpha);
  const PointOf<Taped> along = moving.tail - moving.nose;
  const double offset = cross(chord.tail - chord.nose, *vortex - chord.nose) / square(chord.length());
  const PointOf<Taped> place =
      moving.nose + Taped(chord.fraction_at(*vortex)) * along + Taped(offset) * PointOf<Taped>{-along.y, along.x};
  tape.add(slope.x, place.x);
  tape.add(slope.y, place.y);
}

}  // namespace

/// A cell's metric acts on that cell's term alone, and a face's on the terms of its two cells. So all the cells can be
/// changed at once, or every other face.
std::vector<double> slopes_by_metrics(Lagrangian& lagrangian) {
  Geometry& geometry = lagrangian.geometry();
  const Layout& layout = geometry.layout;
  std::vector<double> slopes(geometry.planes.size());
  std::vector<double> steps(layout.plane_size);
  for (const Metric& metric : metrics_of(geometry)) {
    const std::size_t first = static_cast<std::size_t>(metric.plane) * layout.plane_size;
    double* const plane = &geometry.planes[first];
    const std::vector<double> values(plane, plane + layout.plane_size);
    const double step = relative_step(metric, lagrangian.residual().equations());
    const double* partners = geometry.metrics()[metric.partner];
    for (std::size_t k = 0; k < steps.size(); ++k) steps[k] = step * (std::abs(values[k]) + std::abs(partners[k]));
    if (reduced(layout.comm, std::ranges::max(steps), MPI_MAX) == 0) continue;

    for (int parity = 0; parity < (metric.axis ? 2 : 1); ++parity) {
      const auto shift = [&](double sign) {
        for_each_place(layout, metric, parity, [&](int /*cell*/, int k) { plane[k] = values[k] + sign * steps[k]; });
      };
      const std::vector<double>& changes =
          metric.is_linear() ? lagrangian.forward_changes(shift) : lagrangian.changes(shift);
      for_each_place(layout, metric, parity, [&](int cell, int k) {
        if (steps[k] > 0) slopes[first + k] += changes[cell] / steps[k];
      });
    }
  }
  return slopes;
}

std::vector<Grid> slopes_by_nodes(Lagrangian& lagrangian, const Domain& domain) {
  static const PetscLogEvent event = LoggedEvent::named("NodeSlopes");
  const LoggedEvent logged(event);
  const Geometry& geometry = lagrangian.geometry();
  const FlowDefinition flow = lagrangian.residual().equations().definition();
  const Atlas atlas(domain);
  std::size_t nodes = 0;
  for (const Grid& grid : domain.blocks) nodes += grid.nodes.size();
  Tape tape(2 * nodes);

  add_outlets(lagrangian, atlas, tape);
  lagrangian.localise_couplings();
  std::vector<FaceShape<double>> by_faces = slopes_by_faces(lagrangian);
  add_vortex(lagrangian, by_faces, atlas, tape);
  std::vector<FaceShape<Taped>> shapes = geometry.boundary.shapes<Taped>(atlas);
  for (std::size_t face = 0; face < shapes.size(); ++face) {
    const auto slopes = by_faces[face].numbers();
    for (std::size_t k = 0; k < slopes.size(); ++k) tape.add(*slopes[k], *shapes[face].numbers()[k]);
  }

  const std::vector<double> by_metrics = slopes_by_metrics(lagrangian);
  MetricBuilder<Taped, WeighingSink> builder(atlas, geometry, flow);
  WeighingSink sink{tape, {by_metrics.data(), geometry.layout.plane_size}};
  builder.measure(sink);

  const std::span<double> gradient = tape.gradient();
  reduce(geometry.layout.comm, gradient, MPI_SUM);
  std::vector<Grid> slopes = domain.blocks;
  const double* next = gradient.data();
  for (Grid& grid : slopes) {
    for (Point& slope : grid.nodes) slope = {*next++, *next++};
  }
  return slopes;
}

}  // namespace steadfast
