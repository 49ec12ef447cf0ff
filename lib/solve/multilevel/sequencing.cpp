#include "solve/multilevel/sequencing.hpp"

#include "core/collective.hpp"
#include "discrete/residual/system.hpp"
#include "discrete/state/admissible.hpp"
#include "solve/continuation/homotopies.hpp"
#include "solve/continuation/lift_search.hpp"

namespace steadfast {
namespace {

/// The falls of the residual that are worth their cost: from the uniform stream, and after an interpolation.
constexpr double first_fall = 1e-4;
constexpr double later_fall = 1e-2;
/// The relative residual at which fronts of transition have stopped. One that still moves leaves about 1e-4.
constexpr double settled_fronts = 1e-6;

/// A grid with fewer cells resolves a boundary layer too poorly to be a start, unless there is no other.
constexpr int fewest_cells = 1000;

/// A coarse grid that fails above this relative residual is a worse start than the uniform stream.
constexpr double useless_residual = 0.1;

/// An adapted grid has about four times the cells at a shock, so the grid so many levels down is like the last one
/// there.
constexpr int levels_for_shocks = 2;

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

/// What a coarse grid passes on to the next, besides its state.
struct Handover {
  bool has_start = false;       ///< the state is better than the uniform stream
  bool needs_stand_in = false;  ///< the case's own flow has failed on a coarser grid
  std::optional<Ending> interruption{};
};

/// The runs on one coarse grid. Its members return whether they leave a state that is of use to the next grid.
class CoarseGrid {
 public:
  CoarseGrid(const Site& site, Observer& observer, Handover& handover)
      : site_(site),
        problem_(site.problem()),
        handover_(handover),
        stepper_(make_stepper(site)),
        driver_(problem_, site.level,
                {site.settings().method->max_iterations / 3, site.settings().method->patience / 2}, observer) {}

  bool solve() {
    if (handover_.has_start) return solve_case({true, site_.settings().tolerance, later_fall});
    const std::optional<FlowDefinition> easier = easier_start(problem_);
    if (easier) converge_on(all_tripped(*easier), {.tolerance = later_fall});
    return handover_.interruption || solve_case({easier.has_value(), first_fall});
  }

 private:
  /// The layers start turbulent, and free fronts move back from the nose on the first grid that resolves them.
  bool solve_case(const Target& target) {
    if (!problem_.equations().has_free_fronts()) return solve_or_stand_in(target);
    const FlowDefinition tripped = all_tripped(problem_.equations().definition());
    if (!resolves_transition(problem_.layout)) return converge_on(tripped, target);
    if (!handover_.has_start) converge_on(tripped, target);
    return handover_.interruption || solve_or_stand_in({true, settled_fronts});
  }

  /// Where the case's own flow fails, a stand-in takes its place on this grid and on the later ones.
  bool solve_or_stand_in(const Target& target) {
    if (handover_.needs_stand_in) return converge_on(stand_in(problem_.equations()), target);
    if (is_of_use(solve_at_angle_or_lift(site_, *stepper_, driver_, target))) return true;
    handover_.needs_stand_in = true;
    problem_.reset();
    return converge_on(stand_in(problem_.equations()), {.tolerance = first_fall});
  }

  bool converge_on(const FlowDefinition& flow, const Target& target) {
    return is_of_use(driver_.converge_on(flow, *stepper_, target));
  }

  bool is_of_use(const std::optional<Ending>& ending) {
    if (driver_.is_interrupted()) handover_.interruption = ending;
    return handover_.interruption || !ending || driver_.last().residual < useless_residual;
  }

  Site site_;
  Problem& problem_;
  Handover& handover_;
  std::unique_ptr<Stepper> stepper_;
  Driver driver_;
};

/// Takes the coarse grids in turn, from the state of the grid `first`.
std::optional<Ending> solve_in_turn(Hierarchy& grids, int first, Observer& observer, Handover handover) {
  for (int level = first; level > 0; --level) {
    Problem& coarse = grids[level];
    Problem& finer = grids[level - 1];
    const double own_nu_tilde = set_nu_tilde(coarse, coarse_nu_tilde(coarse));
    const bool is_of_use = handover.interruption || CoarseGrid({grids, level, "coarse_"}, observer, handover).solve();
    set_nu_tilde(coarse, own_nu_tilde);
    coarse.residual.release_singles();
    grids.below(level - 1).prolong(coarse.state, finer.state, true);
    // Cells that are all physical may still have faces that are not.
    handover.has_start =
        is_of_use && is_physical(finer.residual, finer.state) && std::isfinite(finer.residual.norm_at(finer.state));
    if (!handover.has_start) finer.reset();
  }
  return handover.interruption;
}

}  // namespace

bool is_supersonic_anywhere(const Problem& problem) {
  if (!problem.equations().is_gas()) return false;
  const Fields fields = problem.residual.view(problem.state).context.fields;
  bool is_supersonic = false;
  problem.layout.for_each_cell([&](int /*cell*/, int k) {
    const State<double> w = state_at<Compressible, double>(fields, k);
    is_supersonic = is_supersonic || w.u * w.u + w.v * w.v > Compressible::temperature(w);
  });
  return reduced(problem.layout.comm, is_supersonic ? 1 : 0, MPI_MAX) == 1;
}

std::optional<Ending> solve_coarse_grids(Hierarchy& grids, Observer& observer) {
  const LoggedStage stage("Coarse grids");
  const int first = first_level(grids);
  grids[first].reset();
  return solve_in_turn(grids, first, observer, {});
}

std::optional<Ending> move_fronts_on_coarse_grids(Hierarchy& grids, Observer& observer) {
  const LoggedStage stage("Coarse grids");
  const auto resolves = [&](int level) {
    return grids[0].equations().has_free_fronts() ? resolves_transition(grids[level].layout)
                                                  : level <= levels_for_shocks;
  };
  int level = 0;
  for (; level + 1 < grids.levels() && resolves(level + 1); ++level)
    grids.below(level).restrict_state(grids[level].state, grids[level + 1].state);
  return solve_in_turn(grids, level, observer, {.has_start = true});
}

}  // namespace steadfast
