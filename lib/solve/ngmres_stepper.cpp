#include "solve/ngmres_stepper.hpp"

#include <fmt/core.h>

namespace steadfast {

NgmresStepper::NgmresStepper(Problem& problem, std::unique_ptr<Stepper> march)
    : problem_(problem), march_(std::move(march)), iterate_(problem.grid.make_vector()) {
  const auto function = [](SNES, Vec x, Vec f, void* self) {
    return guarded([&] { static_cast<NgmresStepper*>(self)->problem_.residual(x, f); });
  };
  const auto precondition = [](SNES shell, Vec x) {
    return guarded([&] {
      void* self = nullptr;
      check(SNESShellGetContext(shell, &self));
      static_cast<NgmresStepper*>(self)->march_a_period(shell, x);
    });
  };
  check(SNESCreate(problem.grid.comm(), snes_.out()));
  check(SNESSetOptionsPrefix(snes_, "ngmres_"));
  check(SNESSetType(snes_, SNESNGMRES));
  check(SNESSetFunction(snes_, nullptr, function, this));
  check(SNESSetTolerances(snes_, 0, 0, 0, PETSC_MAX_INT - 1, -1));
  check(SNESSetConvergenceTest(snes_, SNESConvergedSkip, nullptr, nullptr));
  SNES shell = nullptr;
  check(SNESGetNPC(snes_, &shell));
  check(SNESSetType(shell, SNESSHELL));
  check(SNESShellSetContext(shell, this));
  check(SNESShellSetSolve(shell, precondition));

  // PETSc takes the depth only as an option.
  const char* depth = "-ngmres_snes_ngmres_m";
  PetscBool is_users = PETSC_FALSE;
  check(PetscOptionsHasName(nullptr, nullptr, depth, &is_users));
  if (!is_users)
    check(PetscOptionsSetValue(nullptr, depth, std::to_string(problem.grid.setup().solver.ngmres.depth).c_str()));
  check(SNESSetFromOptions(snes_));
  if (!is_users) check(PetscOptionsClearValue(nullptr, depth));
}

void NgmresStepper::march_a_period(SNES shell, Vec state) {
  const int first = steps_;
  Supervisor period = *supervisor_;
  period.proceed = [&](const Step& step) {
    if (step.iteration == 0 && first > 0) return true;
    Step counted = step;
    steps_ = counted.iteration += first;
    is_over_ = !supervisor_->proceed(counted);
    period.goal_norm = supervisor_->goal_norm;
    return !is_over_ && step.iteration < problem_.grid.setup().solver.ngmres.period;
  };
  check(VecCopy(state, problem_.state));
  ending_ = march_->run(period);
  check(VecCopy(problem_.state, state));
  // A preconditioner that fails ends the solve at once, and leaves the problem's state as the march did.
  if (is_over_ || ending_) check(SNESSetConvergedReason(shell, SNES_DIVERGED_INNER));
}

std::optional<Ending> NgmresStepper::run(const Supervisor& supervisor) {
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
  return Ending{Status::stopped, fmt::format("NGMRES stopped with {}", SNESConvergedReasons[reason])};
}

}  // namespace steadfast
