#include <fmt/format.h>
#include <petscsnes.h>

#include <algorithm>

#include "accelerate/accelerator.hpp"
#include "config/table.hpp"
#include "core/petsc_options.hpp"
#include "core/petsc_releases.hpp"
#include "discrete/state/admissible.hpp"
#include "linear/callback.hpp"
#include "linear/solver_dm.hpp"
#include "solve/accelerated/gas_variables.hpp"
#include "solve/methods/methods.hpp"

namespace steadfast {
namespace {

WeightLines whole_grid(const Layout& layout) { return {.of_cell = std::vector<int>(layout.owned_cells)}; }

/// The grid lines that run along the wall.
WeightLines lines_along_wall(const Layout& layout) {
  layout.require_one_rectangle("the accelerator line-sbmr");
  const int axis = layout.patches[0].line_axis;
  const Box& box = layout.patches[0].box;
  const int count = axis == 0 ? layout.cells().ni : layout.cells().nj;
  // Where the last line meets the first, as in a cascade, numbering them from both ends in turn keeps the band.
  const bool is_ring = std::ranges::any_of(layout.segments, [&](const Segment& segment) {
    return segment.is_connection() && axis_of(segment.side) == axis && segment.link.side != segment.side;
  });
  WeightLines lines{
      .of_cell = std::vector<int>(box.size()), .count = count, .reach = Frame::ghost_layers * (is_ring ? 2 : 1)};
  for (int cell = 0; cell < box.size(); ++cell) {
    const int line = layout.cell_of(cell).index[axis];
    lines.of_cell[cell] = is_ring ? std::min(2 * line, 2 * (count - line) - 1) : line;
  }
  return lines;
}

Equations equations_of(Problem& problem) {
  const Layout& layout = problem.layout;
  const SolverSettings& settings = problem.settings;
  Equations equations{
      .comm = layout.comm,
      .unknowns = layout.unknowns,
      .residual = [&problem](Vec state, Vec result) { problem.evaluate(state, result); },
      .admit =
          [&problem](Vec state) {
            restore_level(problem.residual, state);
            return is_physical(problem.residual, state);
          },
      .lines = settings.accelerator == AcceleratorKind::line_sbmr ? lines_along_wall(layout) : whole_grid(layout)};
  if (settings.accelerator == AcceleratorKind::dmr && problem.equations().is_gas() &&
      settings.dmr.variables != DmrVariables::conserved) {
    equations.variables =
        std::make_shared<GasVariables>(layout.unknowns, settings.dmr.variables == DmrVariables::characteristic);
  }
  return equations;
}

AcceleratorPlan plan_of(const SolverSettings& settings) {
  const double step_cost = settings.method->step_cost;
  if (settings.accelerator == AcceleratorKind::dmr) {
    return {settings.dmr.consecutive ? Corrections::steps : Corrections::periods, settings.dmr.period,
            settings.dmr.depth, step_cost};
  }
  const bool by_lines = settings.accelerator == AcceleratorKind::line_sbmr;
  return {.corrections = by_lines ? Corrections::late_change : Corrections::one_change,
          .period = by_lines ? settings.line_sbmr.period : settings.sbmr.period,
          .step_cost = step_cost};
}

/// When extrapolations begin. While the flow is still taking shape they would send it on another path, as often longer
/// as shorter. A supersonic stream sweeps errors out in a finite number of steps, and they would only put old ones
/// back. In both cases the accelerator waits, but only until the march is seen to be slow.
class Wait {
 public:
  /// A period that the user gave counts from the first step, unless the stream is supersonic.
  Wait(const Problem& problem, bool has_period)
      : crossing_(problem.layout.cells().ni + problem.layout.cells().nj),
        calm_residual_(problem.equations().stream().is_supersonic ? 0
                       : has_period                               ? HUGE_VAL
                                                                  : end_of_transient) {}

  /// Is asked once a step, with the residual that the step started from.
  bool is_over(double residual) {
    if (!is_over_ && steps_++ % crossing_ == 0) is_over_ = residual > 0.5 * std::exchange(residual_, residual);
    return is_over_ = is_over_ || residual < calm_residual_;
  }

 private:
  static constexpr double end_of_transient = 0.1;  ///< a relative residual

  int crossing_;  ///< steps in which a wave crosses the grid
  double calm_residual_;
  int steps_ = 0;
  bool is_over_ = false;
  double residual_ = HUGE_VAL;
};

/// A march with the case's DMR, SBMR or line SBMR round it.
class AcceleratedStepper : public Stepper {
 public:
  AcceleratedStepper(const Site& site, std::unique_ptr<Stepper> march)
      : problem_(site.problem()),
        march_(std::move(march)),
        name_(option_text(site.grids.setup(), "solver.accelerator")),
        equations_(equations_of(problem_)) {}

  /// If the march diverges after an extrapolation, it starts again without any, so that none is to blame.
  std::optional<Ending> take_steps(Driver& driver) override {
    const OwnedVec start = copy_of(problem_.state);
    const AcceleratorPlan plan = plan_of(problem_.settings);
    Accelerator accelerator(equations_, problem_.state, plan);
    Wait wait(problem_, plan.period.has_value());
    const auto extrapolate = [&](Vec state, Vec residual) {
      return wait.is_over(driver.last().residual) && accelerator.amend(state, residual);
    };
    std::optional<Ending> ending = driver.run(*march_, {.extrapolate = extrapolate});

    const Extrapolations& extrapolations = accelerator.extrapolations();
    driver.note(fmt::format(
        "{} made {} extrapolations, shortened {} and undid {} of them, and dropped {}; its last period was "
        "{} and depth {}; it held {:.1f} vectors",
        name_, extrapolations.whole + extrapolations.shortened, extrapolations.shortened, extrapolations.undone,
        extrapolations.dropped, accelerator.period(), accelerator.depth(), accelerator.vectors() + 1));
    if (!ending || ending->status != Status::diverged || extrapolations.whole + extrapolations.shortened == 0)
      return ending;
    driver.note(fmt::format("the march diverged, and starts again without {}", name_));
    check(VecCopy(start, problem_.state));
    driver.start_again();
    return driver.run(*march_);
  }

 private:
  Problem& problem_;
  std::unique_ptr<Stepper> march_;
  std::string name_;
  Equations equations_;
};

/// PETSc's Anderson mixing, with a period of a march as its preconditioner. It gives each earlier state one weight,
/// and is the yardstick for DMR. Its PETSc options have the prefix "anderson_".
class AndersonStepper : public Stepper {
 public:
  AndersonStepper(Problem& problem, std::unique_ptr<Stepper> march)
      : problem_(problem), march_(std::move(march)), dm_(problem.residual), iterate_(problem.layout.make_vector()) {
    const auto precondition = [](SNES shell, Vec x) {
      return guarded([&] { owner_of<AndersonStepper>(SNESShellGetContext, shell).march_a_period(shell, x); });
    };
    const char* prefix = "anderson_";
    check(SNESCreate(problem.layout.comm, snes_.out()));
    check(SNESSetOptionsPrefix(snes_, prefix));
    check(SNESSetDM(snes_, dm_));
    check(SNESSetType(snes_, SNESANDERSON));
    check(SNESSetFunction(snes_, nullptr, Callback<&AndersonStepper::evaluate>::call, this));
    check(SNESSetTolerances(snes_, 0, 0, 0, PETSC_MAX_INT - 1, PETSC_MAX_INT));
    check(SNESSetConvergenceTest(snes_, SNESConvergedSkip, nullptr, nullptr));
    SNES shell = query(SNESGetNPC, snes_);
    check(SNESSetType(shell, SNESSHELL));
    check(SNESShellSetContext(shell, this));
    check(SNESShellSetSolve(shell, precondition));

    // PETSc takes the depth only as an option.
    const int depth = problem.settings.anderson.depth;
    const PresetOptions presets(prefix, {{"snes_anderson_m", std::to_string(depth)}});
    check(SNESSetFromOptions(snes_));
  }

  std::optional<Ending> take_steps(Driver& driver) override {
    driver_ = &driver;
    ending_.reset();
    // A mixture may be no state of a gas. The mixing then starts afresh, from where the march left off.
    for (bool goes_on = true; goes_on;) {
      const int steps_before = driver.last().iteration;
      check(VecCopy(problem_.state, iterate_));
      check(SNESSolve(snes_, nullptr, iterate_));
      if (driver_->is_over() || ending_) return ending_;
      goes_on = query(SNESGetConvergedReason, snes_) == snes_not_finite && driver.last().iteration > steps_before;
    }
    return Ending{Status::stopped, fmt::format("Anderson mixing stopped with {}",
                                               SNESConvergedReasons[query(SNESGetConvergedReason, snes_)])};
  }

 private:
  void evaluate(SNES, Vec state, Vec result) { problem_.evaluate(state, result); }

  void march_a_period(SNES shell, Vec state) {
    if (is_physical(problem_.residual, state)) check(VecCopy(state, problem_.state));
    ending_ = driver_->run(*march_, {.most_steps = problem_.settings.anderson.period});
    check(VecCopy(problem_.state, state));
    // A preconditioner that fails ends the solve at once, and leaves the problem's state as the march did.
    if (driver_->is_over() || ending_) check(SNESSetConvergedReason(shell, SNES_DIVERGED_INNER));
  }

  Problem& problem_;
  std::unique_ptr<Stepper> march_;
  SolverDm dm_;
  Handle<SNES, SNESDestroy> snes_;
  OwnedVec iterate_;

  Driver* driver_ = nullptr;
  std::optional<Ending> ending_;
};

}  // namespace

std::unique_ptr<Stepper> make_stepper(const Site& site) {
  std::unique_ptr<Stepper> march = make_stepper(site.settings().method, site);
  const AcceleratorKind accelerator = site.settings().accelerator;
  if (accelerator == AcceleratorKind::none) return march;
  if (accelerator == AcceleratorKind::anderson)
    return std::make_unique<AndersonStepper>(site.problem(), std::move(march));
  return std::make_unique<AcceleratedStepper>(site, std::move(march));
}

}  // namespace steadfast
