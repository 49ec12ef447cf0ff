#include "analysis/warnings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>
#include <optional>

#include "core/collective.hpp"
#include "discrete/loads/forces.hpp"
#include "discrete/residual/system.hpp"

namespace steadfast {
namespace {

constexpr double largest_yplus = 5;

/// The drag that a far field without the vortex adds is about cl^2 c / (4 pi r); this much is ten counts.
constexpr double largest_drag_error = 1e-3;

/// Over the free stream's speed. Entrainment, and a stream that grazes a boundary, stay below it.
constexpr double largest_free_inflow = 0.1;

/// From the reference point; infinite where the walls are no body in an open stream.
double distance_to_far_field(const Residual& residual) {
  const auto is_of_duct = [](const Segment& segment) {
    return segment.condition->is_symmetry || segment.condition->is_inlet || length(segment.link.shift) > 0;
  };
  const std::vector<Segment>& segments = residual.layout().segments;
  if (std::ranges::any_of(segments, is_of_duct) || std::ranges::none_of(segments, &Segment::is_connection))
    return HUGE_VAL;
  const ReferenceSettings& reference = residual.equations().definition().reference;
  const Point origin{reference.x, reference.y};
  double nearest = HUGE_VAL;
  for (const BoundaryFace& face : residual.geometry().boundary.faces) {
    if (face.segment.condition->is_far_field) nearest = std::min(nearest, length(face.geometry.centre - origin));
  }
  return reduced(residual.layout().comm, nearest, MPI_MIN);
}

/// The extremes of the flow across the boundaries that impose nothing.
struct FreeCrossing {
  double inflow_speed;  ///< over the free stream's
  double outflow_mach;
};

FreeCrossing free_crossing(const Residual& residual, Vec state) {
  const KernelContext& context = residual.view(state).context;
  std::array<double, 2> largest{};
  with_system(context, [&]<class Sys>(Sys /*system*/) {
    for (const BoundaryFace& face : residual.geometry().boundary.faces) {
      if (!face.segment.condition->is_free) continue;
      const State<double> w = Cell<Sys, double>::at(context.fields, face.cell).w;
      const double outward = normal_velocity(w, face.normal());
      largest[0] = std::max(largest[0], -outward / context.constants.speed);
      largest[1] = std::max(largest[1], outward / Sys::Medium::sound_speed(w, outward));
    }
  });
  reduce(residual.layout().comm, largest, MPI_MAX);
  return {largest[0], largest[1]};
}

/// A free boundary suits a flow that leaves it, if that is supersonic or has its pressure set elsewhere.
std::optional<std::string> free_boundary_warning(const Residual& residual, Vec state) {
  const std::vector<Segment>& segments = residual.layout().segments;
  const auto free = std::ranges::find_if(segments, [](const Segment& segment) { return segment.condition->is_free; });
  if (free == segments.end()) return std::nullopt;
  const FreeCrossing crossing = free_crossing(residual, state);
  if (crossing.inflow_speed > largest_free_inflow) {
    return fmt::format(
        "the flow enters through '{}' at {:.2g} times the free stream's speed, and nothing says what enters; use "
        "inflow or farfield there",
        free->condition->name, crossing.inflow_speed);
  }
  const auto fixes_pressure = [](const Segment& segment) { return segment.condition->fixes_pressure; };
  if (crossing.outflow_mach >= 1 || std::ranges::any_of(segments, fixes_pressure)) return std::nullopt;
  return fmt::format(
      "the flow through '{}' is subsonic and no boundary sets a back pressure, so the mass flow is arbitrary; use "
      "outflow there",
      free->condition->name);
}

}  // namespace

std::vector<std::string> warnings_about(const Residual& residual, Vec state) {
  std::vector<std::string> warnings;
  const FlowDefinition& setup = residual.equations().definition();
  const std::vector<SurfacePoint> surface = surface_of(residual, state);
  const auto highest = std::ranges::max_element(surface, {}, &SurfacePoint::yplus);
  if (setup.flow.model->turbulent() && highest != surface.end() && highest->yplus > largest_yplus) {
    warnings.push_back(
        fmt::format("y+ reaches {:.1f} at x = {:.4g}, y = {:.4g}; the turbulence model needs about 1, so "
                    "refine the grid at the wall",
                    highest->yplus, highest->centre.x, highest->centre.y));
  }
  const double lengths = distance_to_far_field(residual) / setup.reference.length;
  const double cl = forces_of(residual, state).cl;
  const double drag_error = cl * cl / (4 * std::numbers::pi * lengths);
  if (!residual.equations().stream().is_supersonic && !setup.scheme.point_vortex && drag_error > largest_drag_error) {
    warnings.push_back(
        fmt::format("the far field, {:.3g} reference lengths away, is too near for a lift of {:.3g}, and "
                    "may add {:.1g} to cd; move it out or set scheme.point-vortex = true",
                    lengths, cl, drag_error));
  }
  if (const auto warning = free_boundary_warning(residual, state)) warnings.push_back(*warning);
  return warnings;
}

}  // namespace steadfast
