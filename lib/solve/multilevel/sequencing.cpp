#include "solve/multilevel/sequencing.hpp"

#include "discrete/state/admissible.hpp"
#include "solve/continuation/homotopies.hpp"

namespace steadfast {
namespace {

/// The falls of the residual that are worth their cost: from the uniform stream, and after an interpolation.
constexpr double first_fall = 1e-4;
constexpr double later_fall = 1e-2;
/// The relative residual at which fronts of transition have stopped. One that still moves leaves about 1e-4.
constexpr double settled_fronts = 1e-6;

/// A grid with fewer cells resolves a boundary layer too poorly to be a start, unless there is no other.
constexpr int fewest_cells = 750;

/// A coarse grid that fails above this relative residual is a worse start than the uniform stream.
constexpr double useless_residual = 0.1;

int first_level(const Hierarchy& grids) {
  int level = grids.levels() - 1;
  // A strong shock travels about a cell in a step, so it finds its place soonest on the coarsest grid.
  if (grids[0].equations().expects_strong_shocks()) return level;
  while (level > 1 && grids[level].layout.cell_count() < fewest_cells) --level;
  return level;
}

/// Sets the free stream's, and returns the value that it had.
double set_nu_tilde(Problem& problem, double nu_tilde) {
  FlowDefinition flow = problem.equations().definition();
  const double before = std::exchange(flow.flow.turbulence.nu_tilde, nu_tilde);
  if (nu_tilde != before) problem.residual.set_flow(flow);
  return before;
}

/// Takes the coarse grids in turn.
class Sequence {
 public:
  Sequence(Hierarchy& grids, GridSolver& solve, Observer& observer)
      : grids_(grids), solve_(solve), observer_(observer) {}

  /// From the state of the grid `first`, or from the uniform stream.
  std::optional<Ending> run(int first, bool has_start) {
    if (!has_start) grids_[first].reset();
    for (int level = first; level > 0; --level) {
      const double own_nu_tilde = set_nu_tilde(grids_[level], coarse_nu_tilde(grids_[level]));
      const bool is_of_use = interruption_ || solve_level({grids_, level, "coarse_"}, has_start);
      set_nu_tilde(grids_[level], own_nu_tilde);
      grids_[level].residual.release_singles();
      Problem& finer = grids_[level - 1];
      grids_.below(level - 1).prolong(grids_[level].state, finer.state, true);
      // Cells that are all physical may still have faces that are not.
      has_start =
          is_of_use && is_physical(finer.residual, finer.state) && std::isfinite(finer.residual.norm_at(finer.state));
      if (!has_start) finer.reset();
    }
    return interruption_;
  }

 private:
  /// Returns whether the state is of use to the next grid.
  bool solve_level(const Site& site, bool has_start) {
    const Method method = site.settings().method;
    const std::unique_ptr<Stepper> stepper = make_stepper(site);
    Problem& problem = site.problem();
    Driver driver(problem, site.level, {method->max_iterations / 3, method->patience / 2}, observer_);
    const auto served = [&](const std::optional<Ending>& ending) {
      if (driver.is_interrupted()) interruption_ = ending;
      return interruption_ || !ending || driver.last().residual < useless_residual;
    };
    const auto converge_on = [&](const FlowDefinition& flow, const Target& target) {
      const FlowDefinition own = problem.equations().definition();
      problem.residual.set_flow(flow);
      const std::optional<Ending> ending = driver.converge(*stepper, target);
      problem.residual.set_flow(own);
      return served(ending);
    };

    const std::optional<FlowDefinition> easier = has_start ? std::nullopt : easier_start(problem);
    if (easier) converge_on(all_tripped(*easier), {.tolerance = later_fall});
    if (interruption_) return true;
    Target target =
        has_start ? Target{true, site.settings().tolerance, later_fall} : Target{easier.has_value(), first_fall};
    if (problem.equations().has_free_fronts()) {
      // The layers start turbulent, and the fronts move back from the nose on the first grid that resolves them.
      const bool is_resolved = resolves_transition(problem.layout);
      if (!has_start || !is_resolved) {
        const bool is_of_use = converge_on(all_tripped(problem.equations().definition()), target);
        if (!is_resolved || interruption_) return is_of_use;
      }
      target = {true, settled_fronts};
    }
    if (!needs_stand_in_ && served(solve_(site, *stepper, driver, target))) return true;
    if (std::exchange(needs_stand_in_, true)) return converge_on(stand_in(problem.equations()), target);
    problem.reset();
    return converge_on(stand_in(problem.equations()), {.tolerance = first_fall});
  }

  Hierarchy& grids_;
  GridSolver& solve_;
  Observer& observer_;
  std::optional<Ending> interruption_;
  bool needs_stand_in_ = false;
};

}  // namespace

std::optional<Ending> solve_coarse_grids(Hierarchy& grids, GridSolver& solve, Observer& observer) {
  const LoggedStage stage("Coarse grids");
  return Sequence(grids, solve, observer).run(first_level(grids), false);
}

std::optional<Ending> move_fronts_on_coarse_grids(Hierarchy& grids, GridSolver& solve, Observer& observer) {
  const LoggedStage stage("Coarse grids");
  int level = 0;
  for (; level + 1 < grids.levels() && resolves_transition(grids[level + 1].layout); ++level)
    grids.below(level).restrict_state(grids[level].state, grids[level + 1].state);
  return Sequence(grids, solve, observer).run(level, true);
}

}  // namespace steadfast
