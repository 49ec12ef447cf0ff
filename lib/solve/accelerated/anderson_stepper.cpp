#include "solve/accelerated/anderson_stepper.hpp"

#include <fmt/core.h>

#include "core/preset_options.hpp"

namespace steadfast {

AndersonStepper::AndersonStepper(Problem& problem, std::unique_ptr<Stepper> march)
    : problem_(problem), march_(std::move(march)), iterate_(problem.grid.make_vector()) {
  const auto function = [](SNES, Vec x, Vec f, void* self) {
    return guarded([&] { static_cast<AndersonStepper*>(self)->problem_.residual(x, f); });
  };
  const auto precondition = [](SNES shell, Vec x) {
    return guarded([&] {
      void* self = nullptr;
      check(SNESShellGetContext(shell, &self));
      static_cast<AndersonStepper*>(self)->march_a_period(shell, x);
    });
  };
  const char* prefix = "anderson_";
  check(SNESCreate(problem.grid.comm(), snes_.out()));
  check(SNESSetOptionsPrefix(snes_, prefix));
  check(SNESSetType(snes_, SNESANDERSON));
  check(SNESSetFunction(snes_, nullptr, function, this));
  check(SNESSetTolerances(snes_, 0, 0, 0, PETSC_MAX_INT - 1, -1));
  check(SNESSetConvergenceTest(snes_, SNESConvergedSkip, nullptr, nullptr));
  SNES shell = nullptr;
  check(SNESGetNPC(snes_, &shell));
  check(SNESSetType(shell, SNESSHELL));
  check(SNESShellSetContext(shell, this));
  check(SNESShellSetSolve(shell, precondition));

  // PETSc takes the depth only as an option.
  const int depth = problem.grid.setup().solver.anderson.depth;
  const PresetOptions presets(prefix, {{"snes_anderson_m", std::to_string(depth)}});
  check(SNESSetFromOptions(snes_));
}

void AndersonStepper::march_a_period(SNES shell, Vec state) {
  const int first = steps_;
  Supervisor period = *supervisor_;
  period.proceed = [&](const Step& step) {
    if (step.iteration == 0 && first > 0) return true;
    Step counted = step;
    steps_ = counted.iteration += first;
    is_over_ = !supervisor_->proceed(counted);
    return !is_over_ && step.iteration < problem_.grid.setup().solver.anderson.period;
  };
  check(VecCopy(state, problem_.state));
  ending_ = march_->run(period);
  check(VecCopy(problem_.state, state));
  // A preconditioner that fails ends the solve at once, and leaves the problem's state as the march did.
  if (is_over_ || ending_) check(SNESSetConvergedReason(shell, SNES_DIVERGED_INNER));
}

std::optional<Ending> AndersonStepper::run(const Supervisor& supervisor) {
  supervisor_ = &supervisor;
  steps_ = 0;
  is_over_ = false;
  ending_.reset();
  check(VecCopy(problem_.state, iterate_));
  check(SNESSolve(snes_, nullptr, iterate_));
  problem_.grid.load(problem_.state);
  if (is_over_ || ending_) return ending_;
  SNESConvergedReason reason = SNES_CONVERGED_ITERATING;
  check(SNESGetConvergedReason(snes_, &reason));
  return Ending{Status::stopped, fmt::format("Anderson mixing stopped with {}", SNESConvergedReasons[reason])};
}

}  // namespace steadfast
