#include "analysis/warnings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>
#include <optional>

#include "core/collective.hpp"
#include "discrete/loads/crossing.hpp"
#include "discrete/loads/forces.hpp"

namespace steadfast {
namespace {

constexpr double largest_yplus = 5;

/// The drag that a far field without the vortex adds is about cl^2 c / (4 pi r); this much is ten counts.
constexpr double largest_drag_error = 1e-3;

/// Over the free stream's speed. Entrainment, and a stream that grazes a boundary, stay below it.
constexpr double grazing_speed = 0.1;

/// An exit without a back pressure may choke by itself, at a Mach number near 1.
constexpr double clearly_supersonic = 1.1;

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

/// A boundary that imposes nothing suits a flow that leaves by it, supersonically or with its pressure set elsewhere.
std::optional<std::string> free_boundary_warning(const Residual& residual, Vec state) {
  const std::vector<Segment>& segments = residual.layout().segments;
  const auto free = std::ranges::find_if(segments, [](const Segment& segment) { return segment.condition->is_free; });
  if (free == segments.end()) return std::nullopt;

  const Direction<double> stream = residual.equations().stream().direction;
  bool has_back_pressure = false;
  double inflow_speed = 0;
  double supersonic_excess = 0;  // of the mass that leaves supersonically, over the rest
  for (const Crossing& face : crossings_of(residual, state)) {
    // A far field that faces the stream only lets it in.
    const bool is_entrance = dot(face.normal, {stream.x, stream.y}) < -0.5 && face.speed < grazing_speed;
    if (face.condition->fixes_pressure && !is_entrance) has_back_pressure = true;
    if (!face.condition->is_free) continue;
    inflow_speed = std::max(inflow_speed, -face.speed);
    supersonic_excess += face.mach > clearly_supersonic ? face.mass_flow : -std::abs(face.mass_flow);
  }
  if (inflow_speed > grazing_speed) {
    return fmt::format(
        "the flow enters through '{}' at {:.2g} times the free stream's speed, and nothing says what enters; use "
        "inflow or farfield there",
        free->condition->name, inflow_speed);
  }
  if (has_back_pressure || supersonic_excess > 0) return std::nullopt;
  return fmt::format(
      "the flow through '{}' is not supersonic and no boundary sets a back pressure, so the mass flow is arbitrary; "
      "use outflow there",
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
