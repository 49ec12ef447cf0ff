#include <fmt/format.h>

#include <algorithm>
#include <numbers>
#include <optional>

#include "analysis/diagnostics/diagnostics.hpp"
#include "core/collective.hpp"
#include "core/petsc_options.hpp"
#include "discrete/functionals/forces.hpp"
#include "discrete/functionals/surface.hpp"
#include "discrete/state/admissible.hpp"
#include "solve/continuation/path.hpp"

namespace steadfast {
namespace {

constexpr double largest_yplus = 5;

/// The drag that a far field without the vortex adds is about cl^2 c / (4 pi r); this much is ten counts.
constexpr double largest_drag_error = 1e-3;

/// Infinite where the walls are no body in an open stream.
double distance_to_far_field(const Residual& residual) {
  const std::optional<Point> body = residual.equations().definition().reference.lifting_body;
  if (!body) return HUGE_VAL;
  const Point origin = *body;
  double nearest = HUGE_VAL;
  for (const BoundaryFace& face : residual.geometry().boundary.faces) {
    if (face.segment.condition->is_far_field) nearest = std::min(nearest, length(face.geometry.centre - origin));
  }
  return reduced(residual.layout().comm, nearest, MPI_MIN);
}

/// A wall whose given heat flux is more than the gas can conduct to it.
std::optional<std::string> heat_flux_warning(const Residual& residual, const Surface& surface) {
  if (!residual.equations().model()->viscous) return std::nullopt;
  for (const Segment& wall : residual.layout().segments) {
    const std::optional<double> wanted = wall.values.heat_flux;
    if (!wanted || *wanted <= 0) continue;
    for (std::size_t k = 0; k < surface.faces.size(); ++k) {
      const WallFace& face = surface.faces[k];
      const bool is_its =
          face.block == wall.block && face.side == wall.side && face.along >= wall.begin && face.along < wall.end;
      if (!is_its || surface["heat_flux"][k] > 0.99 * *wanted) continue;
      return fmt::format("heat-flux={} on {} was not met: at x = {:.4g}, y = {:.4g} the gas gives up only {:.3g}",
                         *wanted, side_name(wall), face.centre.x, face.centre.y, surface["heat_flux"][k]);
    }
  }
  return std::nullopt;
}

std::string remedies(const Problem& problem, bool was_cold) {
  if (has_users_solver("")) return "Try it without your PETSc options for the solver";
  if (problem.settings.method != Methods::choose<method::Automatic>())
    return "Try a lower CFL number, or solver.method = auto";
  const FlowEquations& equations = problem.equations();
  if (may_choke(problem))
    return "The mass flow may be at or beyond choking: give the outflow a low pressure instead, to see what passes";
  return fmt::format(
      "Look at the grid and the conditions there, or try {}{}. A run with time.step shows whether the flow is steady",
      was_cold ? "solver.start from an easier flow, or steadfast polar towards this one"
               : "a start without solver.start",
      equations.scheme().flux->upwind ? "" : ", or scheme.flux = roe");
}

}  // namespace

std::optional<std::string> instability_warning(const FlowEquations& equations, double separated, double chord) {
  // The second is the Reynolds number of that length. Behind a cylinder it is 130 when the shedding begins.
  constexpr double least_share = 0.15, least_reynolds = 100;
  const Constants& constants = equations.stream().constants;
  if (separated < least_share * chord || separated * constants.flow_speed < least_reynolds * constants.viscosity)
    return std::nullopt;
  return fmt::format(
      "the flow is separated over a length of {:.2g}, so this steady state may be unstable, and the real flow "
      "unsteady; `steadfast stability` finds out",
      separated);
}

std::vector<std::string> warnings_about(const Residual& residual, Vec state, double chord) {
  std::vector<std::string> warnings;
  const FlowDefinition& setup = residual.equations().definition();
  const Surface surface = surface_of(residual, state);
  const std::vector<double>& yplus = surface["yplus"];
  const auto highest = std::ranges::max_element(yplus);
  if (setup.flow.model->turbulent() && highest != yplus.end() && *highest > largest_yplus) {
    const Point place = surface.faces[highest - yplus.begin()].centre;
    warnings.push_back(
        fmt::format("y+ reaches {:.1f} at x = {:.4g}, y = {:.4g}; the turbulence model needs about 1, so "
                    "refine the grid at the wall",
                    *highest, place.x, place.y));
  }
  const double lengths = distance_to_far_field(residual) / chord;
  const double cl = forces_of(residual, state).cl() * setup.reference.size() / chord;
  const double drag_error = cl * cl / (4 * std::numbers::pi * lengths);
  if (!residual.equations().stream().is_supersonic && !residual.equations().stream().vortex &&
      drag_error > largest_drag_error) {
    warnings.push_back(
        fmt::format("the far field, {:.3g} chords away, is too near for a lift of {:.3g}, and "
                    "may add {:.1g} to cd; move it out or leave out scheme.point-vortex",
                    lengths, cl, drag_error));
  }
  if (const FlowEquations& equations = residual.equations();
      equations.is_slow_gas() && !setup.scheme.flux->has_low_mach) {
    warnings.push_back(fmt::format("the flux {} is far too dissipative at Mach {:.2g}; use {}", setup.scheme.flux->name,
                                   equations.expected_mach(), Flux()->name));
  }
  if (const auto warning = heat_flux_warning(residual, surface)) warnings.push_back(*warning);
  for (const std::string& warning : boundary_warnings(residual, state)) warnings.push_back(warning);
  return warnings;
}

std::string with_advice(const Ending& ending, const Problem& problem, double residual, bool was_cold) {
  if (ending.status == Status::diverged) return fmt::format("{}. {}", ending.reason, remedies(problem, was_cold));
  const bool may_arrive = ending.cause == Ending::Cause::iteration_limit && residual <= 1 && !may_choke(problem);
  if (ending.cause == Ending::Cause::other || may_arrive) return ending.reason;
  if (residual < nearly_solved)
    return fmt::format("{}. If that is near enough, set solver.tolerance above it", ending.reason);
  const OwnedVec values = duplicate(problem.state);
  problem.residual.evaluate(problem.state, values);
  return fmt::format("{}. The residual is largest in {}. {}", ending.reason, worst_cell(problem.residual, values),
                     remedies(problem, was_cold));
}

}  // namespace steadfast
