#include <algorithm>
#include <optional>

#include "core/collective.hpp"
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

}  // namespace steadfast
