#include "solve/accelerated/accelerated_stepper.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "config/table.hpp"
#include "discrete/state/admissible.hpp"
#include "solve/accelerated/gas_variables.hpp"

namespace steadfast {
namespace {

constexpr int stencil_reach = 2;

WeightLines whole_grid(const Discretization& grid) { return {.of_cell = std::vector<int>(grid.box().size())}; }

/// The grid lines that run along the wall.
WeightLines lines_along_wall(const Discretization& grid) {
  const int axis = grid.line_axis();
  const Box& box = grid.box();
  const int count = axis == 0 ? grid.partition().cells().ni : grid.partition().cells().nj;
  // Where the last line meets the first, as in a cascade, numbering them from both ends in turn keeps the band.
  const bool is_ring = std::ranges::any_of(grid.segments(), [&](const Segment& segment) {
    return segment.condition == Condition::connection && axis_of(segment.side) == axis &&
           segment.link.side != segment.side;
  });
  WeightLines lines{
      .of_cell = std::vector<int>(box.size()), .count = count, .reach = stencil_reach * (is_ring ? 2 : 1)};
  for (int cell = 0; cell < box.size(); ++cell) {
    const int line = axis == 0 ? box.i0 + cell % box.ni : box.j0 + cell / box.ni;
    lines.of_cell[cell] = is_ring ? std::min(2 * line, 2 * (count - line) - 1) : line;
  }
  return lines;
}

Equations equations_of(Problem& problem) {
  const Discretization& grid = problem.grid;
  const SolverSettings& settings = grid.setup().solver;
  Equations equations{
      .comm = grid.comm(),
      .unknowns = grid.unknowns(),
      .residual = [&problem](Vec state, Vec result) { problem.residual(state, result); },
      .admit =
          [&grid](Vec state) {
            restore_level(grid, state);
            return is_physical(grid, state);
          },
      .lines = settings.accelerator == AcceleratorKind::line_sbmr ? lines_along_wall(grid) : whole_grid(grid)};
  if (settings.accelerator == AcceleratorKind::dmr && grid.context().compressible &&
      settings.dmr.variables != DmrVariables::conserved) {
    equations.variables =
        std::make_shared<GasVariables>(grid.unknowns(), settings.dmr.variables == DmrVariables::characteristic);
  }
  return equations;
}

AcceleratorPlan plan_of(const SolverSettings& settings, double step_cost) {
  if (settings.accelerator == AcceleratorKind::dmr) {
    return {settings.dmr.consecutive ? Corrections::steps : Corrections::periods, settings.dmr.period,
            settings.dmr.depth, step_cost};
  }
  const bool by_lines = settings.accelerator == AcceleratorKind::line_sbmr;
  return {.corrections = by_lines ? Corrections::late_change : Corrections::one_change,
          .period = by_lines ? settings.line_sbmr.period : settings.sbmr.period,
          .step_cost = step_cost};
}

/// A supersonic stream sweeps errors out in a finite number of steps, and an extrapolation would only put old ones
/// back. There the accelerator waits until the march is seen to be slow, as it is with a subsonic pocket or layer.
class SupersonicWait {
 public:
  explicit SupersonicWait(const Discretization& grid)
      : crossing_(grid.partition().cells().ni + grid.partition().cells().nj),
        is_over_(!grid.context().compressible || grid.setup().flow.mach < 1) {}

  void follow(const Step& step) {
    if (is_over_ || step.iteration % crossing_ != 0) return;
    is_over_ = step.norm > 0.5 * std::exchange(norm_, step.norm);
  }
  bool is_over() const { return is_over_; }

 private:
  int crossing_;  ///< steps in which a wave crosses the grid
  bool is_over_;
  double norm_ = HUGE_VAL;
};

}  // namespace

AcceleratedStepper::AcceleratedStepper(Problem& problem, std::unique_ptr<Stepper> march, double step_cost)
    : problem_(problem), march_(std::move(march)), step_cost_(step_cost) {}

std::optional<Ending> AcceleratedStepper::run(const Supervisor& supervisor) {
  const Case& setup = problem_.grid.setup();
  const OwnedVec start = copy_of(problem_.state);
  Accelerator accelerator(equations_of(problem_), problem_.state, plan_of(setup.solver, step_cost_));
  SupersonicWait wait(problem_.grid);
  Supervisor amending = supervisor;
  amending.amend = [&](Vec state, Vec residual) { return wait.is_over() && accelerator.amend(state, residual); };
  amending.proceed = [&](const Step& step) {
    wait.follow(step);
    return supervisor.proceed(step);
  };
  std::optional<Ending> ending = march_->run(amending);

  const std::string name = option_text(setup, "solver.accelerator");
  const Tally& tally = accelerator.tally();
  supervisor.note(fmt::format(
      "{} made {} extrapolations, shortened {} and undid {} of them, and dropped {}; its last period was {} and depth "
      "{}; it held {:.1f} vectors",
      name, tally.whole + tally.shortened, tally.shortened, tally.undone, tally.dropped, accelerator.period(),
      accelerator.depth(), accelerator.vectors() + 1));
  if (!ending || ending->status != Status::diverged || tally.whole + tally.shortened == 0) return ending;
  supervisor.note(fmt::format("the march diverged, and starts again without {}", name));
  check(VecCopy(start, problem_.state));
  return march_->run(supervisor);
}

}  // namespace steadfast
