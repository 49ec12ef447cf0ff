#include "analysis/warnings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "core/collective.hpp"
#include "discrete/loads/forces.hpp"

namespace steadfast {
namespace {

constexpr double largest_yplus = 5;

/// The drag that a far field without the vortex adds is about cl^2 c / (4 pi r); this much is ten counts.
constexpr double largest_drag_error = 1e-3;

/// From the reference point; infinite where the walls are no body in an open stream.
double distance_to_far_field(const Discretization& grid) {
  const auto is_of_open_flow = [](const Segment& segment) {
    return segment.condition != Condition::symmetry && segment.condition != Condition::inflow &&
           length(segment.link.shift) == 0;
  };
  const auto is_connection = [](const Segment& segment) { return segment.condition == Condition::connection; };
  if (!std::ranges::all_of(grid.segments(), is_of_open_flow) || !std::ranges::any_of(grid.segments(), is_connection)) {
    return HUGE_VAL;
  }
  const Point origin{grid.setup().reference.x, grid.setup().reference.y};
  double nearest = HUGE_VAL;
  for (const BoundaryFace& face : grid.boundaries().faces()) {
    if (face.segment.condition == Condition::farfield)
      nearest = std::min(nearest, length(face.geometry.centre - origin));
  }
  return reduced(grid.comm(), nearest, MPI_MIN);
}

}  // namespace

std::vector<std::string> doubts_about(const Discretization& grid) {
  std::vector<std::string> doubts;
  const Case& setup = grid.setup();
  const std::vector<SurfacePoint> surface = surface_of(grid);
  const auto highest = std::ranges::max_element(surface, {}, &SurfacePoint::yplus);
  if (grid.context().turbulent && highest != surface.end() && highest->yplus > largest_yplus) {
    doubts.push_back(
        fmt::format("y+ reaches {:.1f} at x = {:.4g}, y = {:.4g}; the turbulence model needs about 1, so "
                    "refine the grid at the wall",
                    highest->yplus, highest->centre.x, highest->centre.y));
  }
  const double lengths = distance_to_far_field(grid) / setup.reference.length;
  const double cl = forces_of(grid).cl;
  const double drag_error = cl * cl / (4 * std::numbers::pi * lengths);
  const bool subsonic = !grid.context().compressible || grid.stream().constants.speed < 1;
  if (subsonic && !setup.scheme.point_vortex && drag_error > largest_drag_error) {
    doubts.push_back(
        fmt::format("the far field, {:.3g} reference lengths away, is too near for a lift of {:.3g}, and "
                    "may add {:.1g} to cd; move it out or set scheme.point-vortex = true",
                    lengths, cl, drag_error));
  }
  return doubts;
}

}  // namespace steadfast
