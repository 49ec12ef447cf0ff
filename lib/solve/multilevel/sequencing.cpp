#include "solve/multilevel/sequencing.hpp"

#include "discrete/state/admissible.hpp"

namespace steadfast {
namespace {

/// The falls of the residual that are worth their cost: from the uniform stream, and after an interpolation.
constexpr double first_fall = 1e-4;
constexpr double later_fall = 1e-2;

/// A grid with fewer cells resolves a boundary layer too poorly to be a start, unless there is no other.
constexpr int fewest_cells = 750;

int first_level(const Hierarchy& grids) {
  int level = grids.levels() - 1;
  while (level > 1 && grids[level].layout.cell_count() < fewest_cells) --level;
  return level;
}

/// Shocks find their places far more readily at first order, with an upwind flux.
std::optional<Ending> start_at_first_order(Problem& problem, Stepper& stepper, Driver& driver) {
  const FlowDefinition own = problem.equations().definition();
  FlowDefinition first_order = own;
  first_order.scheme.order = 1;
  if (!own.scheme.flux->upwind) first_order.scheme.flux = Flux();
  problem.residual.set_flow(first_order);
  std::optional<Ending> ending = driver.converge(stepper, {.tolerance = later_fall});
  problem.residual.set_flow(own);
  return ending;
}

std::optional<Ending> solve_level(const Site& site, GridSolver& solve, Observer& observer, bool is_first) {
  const Method method = site.settings().method;
  const std::unique_ptr<Stepper> stepper = make_stepper(site);
  Driver driver(site.problem(), site.level, {method->max_iterations / 3, method->patience / 2}, observer);
  const bool has_shocks = site.problem().equations().limiter()->limits;
  std::optional<Ending> ending;
  if (is_first && has_shocks) ending = start_at_first_order(site.problem(), *stepper, driver);
  if (driver.is_interrupted()) return ending;

  const Target target = is_first ? Target{has_shocks, first_fall} : Target{true, site.settings().tolerance, later_fall};
  ending = solve(site, *stepper, driver, target);
  return driver.is_interrupted() ? ending : std::nullopt;
}

}  // namespace

std::optional<Ending> solve_coarse_grids(Hierarchy& grids, GridSolver& solve, Observer& observer) {
  const LoggedStage stage("Coarse grids");
  std::optional<Ending> interruption;
  const int first = first_level(grids);
  grids[first].reset();
  for (int level = first; level > 0; --level) {
    if (!interruption) interruption = solve_level({grids, level, "coarse_"}, solve, observer, level == first);
    Problem& finer = grids[level - 1];
    grids.below(level - 1).prolong(grids[level].state, finer.state, true);
    // Cells that are all physical may still have faces that are not.
    if (!is_physical(finer.residual, finer.state) || !std::isfinite(finer.residual.norm_at(finer.state))) finer.reset();
  }
  return interruption;
}

}  // namespace steadfast
