#include "solve/multilevel/sequencing.hpp"

#include <algorithm>

#include "core/collective.hpp"
#include "discrete/residual/system.hpp"
#include "discrete/state/admissible.hpp"
#include "solve/continuation/lift_search.hpp"

namespace steadfast {
namespace {

/// The falls of the residual that are worth their cost: from the uniform stream, and after an interpolation.
constexpr double first_fall = 1e-4;
constexpr double later_fall = 1e-2;
/// The relative residual at which fronts of transition have stopped. One that still moves leaves about 1e-4.
constexpr double settled_fronts = 1e-6;

/// After a failure, a flow that takes more steps than this for that fall is no easier.
constexpr int most_easier_steps = 100;

/// A grid with fewer cells resolves a boundary layer too poorly to be a start, unless there is no other.
constexpr int fewest_cells = 1000;

/// A coarse grid finds `flow.lift` to within this, at this relative residual.
constexpr double coarse_lift_tolerance = 0.01, coarse_tolerance = 1e-5;

/// In degrees. A grid stalls at most this much later than the next coarser one, and at most the second number more
/// than that one did after its own coarser one.
constexpr double later_stall = 5, growth_of_delay = 1;
/// Per degree. A lift that rises less is near its maximum, and further steps are dear.
constexpr double least_lift_slope = 0.025;
/// A flow that has lost this share of its lift is no start for one that may have lost none.
constexpr double lost_lift = 0.03;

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

/// Takes a flow from a coarse grid to the finest. A coarse grid stalls sooner than a fine one, and a stalled flow may
/// stay so. So the angle is raised from a safe one, on each coarse grid as far as the lift goes on rising there.
class Sequence {
 public:
  Sequence(Hierarchy& grids, Observer& observer, double angle, bool has_start)
      : grids_(grids), observer_(observer), angle_(angle), has_start_(has_start) {}

  /// Leaves the finest grid with a start. Returns an ending only if the observer asked for one.
  std::optional<Ending> solve_coarse_grids(int first) {
    const LoggedStage stage("Coarse grids");
    std::optional<Ending> ending;
    for (int level = first; level > 0; --level) {
      Problem& coarse = grids_[level];
      Problem& finer = grids_[level - 1];
      if (!ending) ending = solve_coarse(level);
      coarse.residual.release_singles();
      grids_.below(level - 1).prolong(coarse.state, finer.state, true);
      // Cells that are all physical may still have faces that are not.
      has_start_ =
          has_start_ && is_physical(finer.residual, finer.state) && std::isfinite(finer.residual.norm_at(finer.state));
      if (!has_start_) finer.reset();
    }
    return ending;
  }

  std::optional<Ending> solve_finest(Corrector corrector) {
    const LoggedStage stage("Finest grid");
    corrector.target.near_solution = has_start_;
    if (lift()) return solve_for_lift(0, grids_.setup(), corrector, 100 * corrector.target.tolerance);
    if (angle_ == alpha() || !has_start_) return reach(0, grids_.setup(), corrector);

    // The rest of the angle is added at once. That may stall a flow which a slow rise would not, so a loss of lift is
    // checked by one.
    Problem& problem = grids_[0];
    const OwnedVec other_state = copy_of(problem.state);
    std::optional<Ending> ending = reach(0, grids_.setup(), corrector);
    if (ending || !has_lost_lift(greatest_lift_, corrector.driver.last().forces.cl())) return ending;
    check(VecSwap(other_state, problem.state));
    problem.residual.set_flow(with_value(grids_.setup(), Parameter::alpha, angle_));
    ending = corrector.roughly()();
    if (!ending) ending = climb(problem, grids_.setup(), corrector, 0);
    if (corrector.driver.is_interrupted()) return ending;
    problem.residual.set_flow(grids_.setup());
    if (angle_ == alpha() && !corrector()) return std::nullopt;
    check(VecCopy(other_state, problem.state));
    return corrector();
  }

 private:
  double alpha() const { return grids_.setup().flow.alpha; }
  const std::optional<double>& lift() const { return grids_.setup().flow.lift; }

  /// The layers start turbulent, and free fronts move back from the nose on the first grid that resolves them.
  std::optional<Ending> solve_coarse(int level) {
    Problem& problem = grids_[level];
    const Method method = problem.settings.method;
    const std::unique_ptr<Stepper> stepper = make_stepper({grids_, level, "coarse_"});
    Driver driver(problem, level, {method->max_iterations, method->patience / 2}, observer_);
    const bool has_fronts = problem.equations().has_free_fronts() && resolves_transition(problem.layout);
    const FlowDefinition flow = coarse_flow(problem, has_fronts);
    Corrector corrector{*stepper, driver, has_start_ ? Target{true, 0, later_fall} : Target{false, first_fall}};
    std::optional<Ending> ending;
    if (has_fronts && !has_start_) ending = reach(level, coarse_flow(problem, false), corrector);
    if (has_fronts) corrector.target = {true, settled_fronts};
    if (lift() && !has_fronts) corrector.target.tolerance = coarse_tolerance;
    if (!driver.is_interrupted())
      ending =
          lift() ? solve_for_lift(level, flow, corrector, coarse_lift_tolerance) : raise_angle(level, flow, corrector);
    problem.residual.set_flow(grids_.setup());
    return driver.is_interrupted() ? ending : std::nullopt;
  }

  std::optional<Ending> solve_for_lift(int level, const FlowDefinition& flow, const Corrector& corrector,
                                       double tolerance) {
    if (std::optional<Ending> ending = reach(level, flow, before_lift_search(corrector))) return ending;
    Path path(grids_[level], in_angle(flow), alpha());
    std::optional<Ending> ending = find_lift(path, *lift(), tolerance, corrector);
    grids_.set_flow(with_value(grids_.setup(), Parameter::alpha, path.here().value));
    return ending;
  }

  /// Stops near the grid's greatest lift, unless no finer grid can be expected to hold the flow at the final angle.
  std::optional<Ending> raise_angle(int level, const FlowDefinition& flow, Corrector corrector) {
    std::optional<Ending> ending = reach(level, with_value(flow, Parameter::alpha, angle_), corrector);
    if (ending || angle_ == alpha()) return ending;
    const double start = angle_;
    ending = climb(grids_[level], flow, corrector, least_lift_slope);
    const double delay = std::abs(start) <= attached_angle ? HUGE_VAL : std::abs(angle_ - start);
    const double margin = std::min(delay + growth_of_delay, later_stall);
    if (ending || std::abs(alpha() - angle_) <= margin * level) return ending;
    angle_ = alpha();
    corrector.target = {true, first_fall};
    return reach(level, flow, corrector);
  }

  /// Turns the flow while its lift rises by this much in a degree. Returns an ending only if the run must end.
  std::optional<Ending> climb(Problem& problem, const FlowDefinition& flow, const Corrector& corrector,
                              double least_slope) {
    Path path(problem, in_angle(flow), angle_);
    std::optional<Ending> ending;
    for (bool rises = true; rises && path.here().value != alpha();) {
      const Station before = path.here();
      ending = path.step_towards(alpha(), corrector.roughly());
      const Station& now = path.here();
      const double turn = now.value - before.value;
      const bool has_folded = turn * alpha() < 0 && now.value != alpha();
      rises = !ending && !has_folded && (now.forces.cl() - before.forces.cl()) / turn > least_slope;
      if (has_folded || has_lost_lift(before.forces.cl(), now.forces.cl())) path.step_back();
    }
    angle_ = path.here().value;
    greatest_lift_ = path.here().forces.cl();
    return ending && ending->is_avoidable() ? std::nullopt : ending;
  }

  bool has_lost_lift(double before, double now) const {
    return std::copysign(1.0, alpha()) * (before - now) > lost_lift * std::abs(before);
  }

  /// Solves the flow from the grid's state, or else by way of an easier one.
  std::optional<Ending> reach(int level, const FlowDefinition& flow, const Corrector& corrector) {
    Problem& problem = grids_[level];
    problem.residual.set_flow(flow);
    const bool may_help = level > 0 || problem.settings.method == Methods::choose<method::Automatic>();
    if (may_help && needs_easier_start(problem, !has_start_ && level > 0))
      return from_easier(problem, corrector, false);
    const OwnedVec other_state = copy_of(problem.state);
    std::optional<Ending> ending = corrector();
    has_start_ = !ending || corrector.driver.last().residual < nearly_solved;
    if (has_start_ || !may_help || !ending->is_avoidable()) return ending;

    const char* failure = ending->status == Status::diverged ? "diverged" : "stalled";
    if (level == 0) observer_.note(fmt::format("the run {}, and starts again from an easier flow", failure));
    check(VecSwap(other_state, problem.state));
    std::optional<Ending> second = from_easier(problem, corrector, true);
    if (level > 0 || !second || corrector.driver.is_interrupted()) return second;
    check(VecCopy(other_state, problem.state));
    return ending;
  }

  /// Leaves a solution of some flow on the way, if any has been found.
  std::optional<Ending> from_easier(Problem& problem, const Corrector& corrector, bool has_failed) {
    const Family family = from_easier_flow(problem, has_failed);
    problem.residual.set_flow(family.flow_at(0));
    Corrector easier = corrector;
    easier.target.drop = later_fall;
    if (has_failed) easier.target.trial = {most_easier_steps, later_fall};
    const std::optional<Ending> ending = easier();
    has_start_ = !ending;
    return ending ? ending : Path(problem, family, 0).go_to(1, corrector);
  }

  Hierarchy& grids_;
  Observer& observer_;
  double angle_;              ///< at which the state was solved
  double greatest_lift_ = 0;  ///< where the last climb has ended
  bool has_start_;            ///< the state is a solution, if only of a coarser grid or an easier flow
};

/// The angle that a cold start begins at.
double first_angle(const Hierarchy& grids) {
  const FlowSettings& flow = grids.setup().flow;
  const bool may_stall = may_fold(grids[0]) && grids.setup().reference.lifting_body && std::abs(flow.alpha) < 45;
  return may_stall ? std::clamp(flow.alpha, -attached_angle, attached_angle) : flow.alpha;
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

std::optional<Ending> solve_cold(Hierarchy& grids, const Corrector& finest, Observer& observer) {
  const int first = *grids.setup().solver.sequencing ? first_level(grids) : 0;
  grids[first].reset();
  Sequence sequence(grids, observer, first_angle(grids), false);
  const std::optional<Ending> ending = sequence.solve_coarse_grids(first);
  return ending ? ending : sequence.solve_finest(finest);
}

std::optional<Ending> move_fronts_on_coarse_grids(Hierarchy& grids, Observer& observer) {
  const auto resolves = [&](int level) {
    return grids[0].equations().has_free_fronts() ? resolves_transition(grids[level].layout)
                                                  : level <= levels_for_shocks;
  };
  int level = 0;
  for (; level + 1 < grids.levels() && resolves(level + 1); ++level)
    grids.below(level).restrict_state(grids[level].state, grids[level + 1].state);
  return Sequence(grids, observer, grids.setup().flow.alpha, true).solve_coarse_grids(level);
}

}  // namespace steadfast
