#include "solve/multilevel/sequencing.hpp"

#include "analysis/lift_search.hpp"
#include "discrete/state/admissible.hpp"
#include "solve/control/stopping_rule.hpp"

namespace steadfast {
namespace {

/// The falls of the residual that are worth their cost: from the uniform stream, and after an interpolation.
constexpr double first_fall = 1e-4;
constexpr double later_fall = 1e-2;

/// A grid with fewer cells resolves a boundary layer too poorly to be a start, unless there is no other.
constexpr int fewest_cells = 750;

int first_level(const Hierarchy& grids) {
  const auto cells_at = [&](int level) {
    const Extent cells = grids[level].grid.partition().cells();
    return cells.ni * cells.nj;
  };
  int level = grids.levels() - 1;
  while (level > 1 && cells_at(level) < fewest_cells) --level;
  return level;
}

/// Shocks find their places far more readily at first order.
std::optional<Ending> start_at_first_order(Problem& problem, Stepper& stepper, Watch& watch) {
  const Case setup = problem.grid.setup();
  Case upwind = setup;
  upwind.scheme.order = 1;
  if (upwind.scheme.flux == FluxKind::central) upwind.scheme.flux = FluxKind::roe;
  problem.grid.set_flow(upwind);
  std::optional<Ending> ending = watch.run(stepper, false, later_fall);
  problem.grid.set_flow(setup);
  return ending;
}

/// Cells that are all physical may still have faces that are not.
bool is_valid_start(Problem& problem) {
  if (!is_physical(problem.grid, problem.state)) return false;
  const OwnedVec residual = duplicate(problem.state);
  problem.grid.residual(problem.state, residual);
  return std::isfinite(norm_of(residual));
}

std::optional<Ending> solve_level(const Site& site, const MethodEntry& method, Observer& observer, bool is_first) {
  Problem& problem = site.problem();
  const std::unique_ptr<Stepper> stepper = make_stepper(site);
  Watch watch(problem, site.level, {method.max_iterations / 3, method.patience / 2}, observer);
  std::optional<Ending> ending;
  const bool upwind_start = is_first && problem.grid.setup().scheme.limiter != LimiterKind::none;
  if (upwind_start) ending = start_at_first_order(problem, *stepper, watch);
  if (watch.is_interrupted()) return ending;
  const bool near_solution = !is_first || upwind_start;
  const double tolerance = is_first ? first_fall : site.settings().tolerance;
  ending = problem.grid.setup().flow.lift ? search_for_lift(site.grids, site.level, *stepper, watch, near_solution)
                                          : watch.run(*stepper, near_solution, tolerance, is_first ? 0 : later_fall);
  return watch.is_interrupted() ? ending : std::nullopt;
}

}  // namespace

std::optional<Ending> solve_coarse_grids(Hierarchy& grids, const MethodEntry& method, Observer& observer) {
  const LoggedStage stage("Coarse grids");
  std::optional<Ending> interruption;
  const int first = first_level(grids);
  grids[first].grid.set_uniform(grids[first].state);
  for (int level = first; level > 0; --level) {
    if (!interruption) interruption = solve_level({grids, level, "coarse_"}, method, observer, level == first);
    grids[level].grid.load(grids[level].state);
    Problem& finer = grids[level - 1];
    grids.below(level - 1).prolong(finer.state, true);
    if (!is_valid_start(finer)) finer.grid.set_uniform(finer.state);
  }
  return interruption;
}

}  // namespace steadfast
