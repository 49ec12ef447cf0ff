// The constants are the same for every flow. They were chosen on seeds 1 and 2 of scripts/error_bars.py.
#include "analysis/error/error_bars.hpp"

#include <algorithm>

#include "core/collective.hpp"
#include "discrete/functionals/forces.hpp"
#include "solve/continuation/path.hpp"
#include "solve/multilevel/sequencing.hpp"

namespace steadfast {
namespace {

/// The next grid is solved to the first of these relative residuals, and the one after to ten times that. One that
/// stalls still serves below the second.
constexpr double coarse_tolerance = 1e-5, usable_residual = 1e-3;
constexpr Limits coarse_limits{.max_iterations = 100, .patience = 12};

/// What Richardson's estimate is multiplied by. The first is Roache's for an assumed order (J. Fluids Eng. 116, 1994).
/// An adapted grid has its cells where another would be furthest from the asymptotic range.
constexpr double usual_safety = 3, safety_if_adapted = 1.7, safety_on_two_grids = 4;
/// No higher order is believed. Edges leave a term of lower order than the scheme's in any flow, and a shock or a front
/// of transition leaves one of first order.
constexpr double smooth_order = 1.8, rough_order = 1, least_order = 0.2;
/// Errors of opposite sign may cancel in the change from the finest grid to the next. So that counts as at least this
/// share of the following change. A drag's is less, since coarse grids add to it faster than the square of the spacing.
constexpr double share_of_next_change = 0.5, share_for_drag = 0.09;
/// That of the whole drag also counts as at least this share of the changes in its two parts.
constexpr double share_of_parts = 0.36;
/// That of the moment counts as at least that of the lift, on an arm of so many reference lengths.
constexpr double arm_of_lift = 0.25;

/// What the iteration leaves in an integral of order 1, over the relative residual.
constexpr double error_per_residual = 100;

/// The residuals above are for a solution that leaves at least this relative residual on the next grid. It leaves far
/// less where very thin cells inflate the uniform stream's residual, and then all residuals count for that much more.
constexpr double usual_truncation = 1e-3, most_inflation = 1e6;

bool is_drag(std::string_view name) { return name.starts_with("cd"); }

/// What a grid says of a flow.
struct GridValues {
  Integrals integrals;
  double ratio = 1;        ///< of its spacing to that of the next finer grid
  Forces local_changes{};  ///< the sum over the wall faces of how far their forces are from that grid's
};

OwnedVec restricted_to(const Hierarchy& grids, int level) {
  OwnedVec restricted = duplicate(grids[level].state);
  grids.below(level - 1).restrict_state(grids[level - 1].state, restricted);
  return restricted;
}

/// Starts from the finer grid's solution, or from the grid's own state if that is nearer. Returns why it has failed, if
/// it has.
std::optional<std::string> solve_level(Hierarchy& grids, int level, double inflation, Observer& observer) {
  Problem& problem = grids[level];
  const OwnedVec restricted = restricted_to(grids, level);
  if (!(problem.residual.norm_at(problem.state) < problem.residual.norm_at(restricted)))
    check(VecCopy(restricted, problem.state));
  Driver driver(problem, level, coarse_limits, observer);
  const double tolerance =
      std::min(coarse_tolerance, 1e-3 * problem.settings.accuracy.value_or(1)) * (level == 1 ? 1 : 10) / inflation;
  driver.converge(*make_stepper(Method(), {grids, level, "error_"}), {.near_solution = true, .tolerance = tolerance});
  problem.residual.release_singles();
  if (driver.is_interrupted()) return "the run was stopped";
  if (driver.last().residual < usable_residual / inflation) return std::nullopt;
  return "the flow does not converge on the next coarser grid";
}

double inflation_of_residuals(const Hierarchy& grids) {
  const Residual& residual = grids[1].residual;
  const double inflation = usual_truncation * residual.uniform_norm() / residual.norm_at(restricted_to(grids, 1));
  return inflation > 1 ? std::min(inflation, most_inflation) : 1;
}

Integrals integrals_on(const Problem& problem) {
  return integrals_of(forces_of(problem.residual, problem.state), boundary_reports(problem.residual, problem.state));
}

GridValues values_on_coarse(const Hierarchy& grids, int level) {
  const Problem& fine = grids[level - 1];
  const Problem& coarse = grids[level];
  std::map<int, Forces> changes;
  for (const auto& [cell, forces] : forces_by_face(fine.residual, fine.state))
    changes[grids.below(level - 1).parent_of(cell)].add(forces);
  for (const auto& [cell, forces] : forces_by_face(coarse.residual, coarse.state)) changes[cell].add(forces, -1);
  GridValues values{integrals_on(coarse), std::sqrt(fine.layout.cell_count() / coarse.layout.cell_count())};
  for (const auto& change : changes) {
    for (const Functional& force : functionals) values.local_changes[force] += std::abs(change.second[force]);
  }
  reduce(coarse.layout.comm, values.local_changes.values, MPI_SUM);
  return values;
}

double change_from(int fine, const std::string& name, const std::vector<GridValues>& grids) {
  return std::abs(grids[fine + 1].integrals.at(name) - grids[fine].integrals.at(name));
}

double change_in_parts_of_drag(int fine, const std::vector<GridValues>& grids) {
  return change_from(fine, "cd_pressure", grids) + change_from(fine, "cd_viscous", grids);
}

/// The bar over the change from the finest grid to the next. The order is seen in the local changes of the drag, in
/// which nothing cancels. But those do not fall where the grids sample a wavy wall, so the sums may show up to first
/// order.
double bar_per_change(const Problem& finest, const std::vector<GridValues>& grids, double safety) {
  const double ratio = grids[1].ratio;
  if (grids.size() == 2) return safety_on_two_grids / (ratio - 1);
  const FlowEquations& equations = finest.equations();
  const bool is_rough =
      equations.scheme().reach() == 1 || equations.has_free_fronts() || is_supersonic_anywhere(finest);
  const auto order_of = [&](double fall) { return fall > 0 ? std::log(fall) / std::log(grids[2].ratio) : rough_order; };
  const double observed =
      std::max(order_of(grids[2].local_changes.cd() / grids[1].local_changes.cd()),
               std::min(order_of(change_in_parts_of_drag(1, grids) / change_in_parts_of_drag(0, grids)), rough_order));
  return safety / (std::pow(ratio, std::clamp(observed, least_order, is_rough ? rough_order : smooth_order)) - 1);
}

double change_of(const std::string& name, const std::vector<GridValues>& grids) {
  const auto change = [&](const std::string& of, int fine) { return change_from(fine, of, grids); };
  double cancelled = grids.size() > 2 ? (is_drag(name) ? share_for_drag : share_of_next_change) * change(name, 1) : 0;
  if (const Functional* force = functional_named(name)) cancelled = std::min(cancelled, grids[1].local_changes[*force]);
  if (name == "cd") cancelled = std::max(cancelled, share_of_parts * change_in_parts_of_drag(0, grids));
  if (name == "cm") cancelled = std::max(cancelled, arm_of_lift * change("cl", 0));
  return std::max(change(name, 0), cancelled);
}

/// Turns the coarse grids' flows to the lift of the finest, along the slopes of one of them.
void turn_to_one_lift(std::vector<GridValues>& grids, const Forces& slopes) {
  const double lift = grids[0].integrals["cl"];
  for (GridValues& grid : grids) {
    const double turn = grid.integrals["alpha"] = (lift - grid.integrals["cl"]) / slopes.cl();
    for (const Functional& force : functionals) grid.integrals[std::string(force.name)] += turn * slopes[force];
  }
}

}  // namespace

// The vortex leaves out the source that a wake is, and all that falls with the square of the distance. The terms are
// fitted to airfoils and a cylinder with far fields from 5 to 50 chords away.
Forces far_field_errors(const Problem& problem, double chord) {
  const FreeStream& stream = problem.equations().stream();
  if (!stream.vortex) return {};
  double distance = HUGE_VAL;
  for (const BoundaryFace& face : problem.geometry.boundary.faces) {
    if (face.segment.condition->is_far_field)
      distance = std::min(distance, length(face.geometry.centre - *stream.vortex));
  }
  distance = reduced(problem.layout.comm, distance, MPI_MIN);
  const Forces forces = forces_of(problem.residual, problem.state);
  const double unit = problem.equations().definition().reference.size();
  const double share = (0.01 * chord + 0.3 * std::abs(forces.cd()) * unit) / distance * (1 + 3 * chord / distance);
  const double glauert = 1 / std::sqrt(std::max(1 - square(problem.equations().expected_mach()), 0.1));
  Forces errors;
  for (const Functional& force : functionals) {
    errors[force] = share * std::abs(forces[force]) * std::pow(glauert, is_drag(force.name) ? 3 : 1) +
                    0.003 * square(forces.cl() / distance) * chord * unit;
  }
  return errors;
}

ErrorBars estimate_errors(Hierarchy& grids, double residual, double chord, bool is_adapted, Observer& observer) {
  const LoggedStage stage("Error bars");
  std::vector<GridValues> values{{integrals_on(grids[0])}};
  if (grids.all_levels() < 2) return {.why_unknown = "the grid cannot be coarsened"};
  const double inflation = inflation_of_residuals(grids);
  for (int level = 1; level < std::min(3, grids.all_levels()); ++level) {
    const std::optional<std::string> failure = solve_level(grids, level, inflation, observer);
    if (failure && level == 1) return {.why_unknown = *failure};
    if (failure) break;
    values.push_back(values_on_coarse(grids, level));
  }

  Forces far_field = far_field_errors(grids[0], chord);
  if (grids.setup().flow.lift) {
    const Forces slopes = Path(grids[1], in_angle(grids.setup()), grids.setup().flow.alpha).slope(Path::rough_tangent);
    if (!std::isnormal(slopes.cl()))
      return {.why_unknown = "the slope of the lift is not known on the next coarser grid"};
    turn_to_one_lift(values, slopes);
    far_field[*functional_named("cl")] = 0;
  }
  const double factor = bar_per_change(grids[0], values, is_adapted ? safety_if_adapted : usual_safety);
  ErrorBars bars{.of_iteration = error_per_residual * inflation * residual};
  for (const auto& [name, value] : values[0].integrals) {
    const Functional* force = functional_named(name);
    bars.of[name] = factor * change_of(name, values) + (force != nullptr ? far_field[*force] : 0) +
                    bars.of_iteration * std::max(std::abs(value), is_drag(name) ? 0.1 : 1);
  }
  return bars;
}

}  // namespace steadfast
