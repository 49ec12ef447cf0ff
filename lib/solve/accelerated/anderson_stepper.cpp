#include <fmt/format.h>
#include <petscsnes.h>

#include "core/petsc_options.hpp"
#include "core/petsc_releases.hpp"
#include "discrete/state/admissible.hpp"
#include "linear/callback.hpp"
#include "linear/solver_dm.hpp"
#include "solve/methods/methods.hpp"

namespace steadfast {
namespace {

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

std::unique_ptr<Stepper> with_anderson_mixing(const Site& site, std::unique_ptr<Stepper> march) {
  return std::make_unique<AndersonStepper>(site.problem(), std::move(march));
}

}  // namespace steadfast
