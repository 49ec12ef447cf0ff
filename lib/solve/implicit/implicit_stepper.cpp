#include "solve/implicit/implicit_stepper.hpp"

#include <fmt/core.h>

#include "core/collective.hpp"
#include "core/error.hpp"
#include "discrete/state/admissible.hpp"
#include "linear/preconditioner.hpp"

namespace steadfast {
namespace {

/// A step that no line search checks is halved this often, at most, to keep the state physical.
constexpr int halvings_for_a_physical_state = 6;

/// The norm of R(trial) + V/dt (trial - state), which the linear solve made small.
double unsteady_norm(MPI_Comm comm, Vec trial_residual, Vec mass, Vec correction, double length) {
  const Reading r(trial_residual);
  const Reading m(mass);
  const Reading dq(correction);
  double sum = 0;
  for (std::size_t k = 0; k < r.size(); ++k) sum += square(r[k] - length * m[k] * dq[k]);
  return std::sqrt(reduced(comm, sum, MPI_SUM));
}

ImplicitStepper& stepper_in(void* context) { return *static_cast<ImplicitStepper*>(context); }

}  // namespace

ImplicitStepper::ImplicitStepper(Problem& problem, ImplicitPlan plan)
    : problem_(problem),
      plan_(std::move(plan)),
      residual_(problem.grid.make_vector()),
      trial_(duplicate(residual_)),
      trial_residual_(duplicate(residual_)) {
  check(SNESCreate(problem.grid.comm(), snes_.out()));
  if (!plan_.prefix.empty()) check(SNESSetOptionsPrefix(snes_, plan_.prefix.c_str()));
  check(SNESGetKSP(snes_, &ksp_));
  system_.emplace(problem, ksp_, plan_.linear);
  check(SNESSetTolerances(snes_, 0, 0, 0, PETSC_MAX_INT, -1));
  check(SNESSetMaxLinearSolveFailures(snes_, PETSC_MAX_INT));
  register_callbacks();
  check(SNESSetFromOptions(snes_));
  users_tolerance_ = has_option(plan_.prefix.c_str(), "-ksp_rtol") || has_option(plan_.prefix.c_str(), "-snes_ksp_ew");
  system_->finish_setup();
  const auto jacobian = [](SNES, Vec x, Mat, Mat, void* self) {
    return guarded([&] { stepper_in(self).linearise(x); });
  };
  check(SNESSetJacobian(snes_, system_->product(), system_->preconditioner_matrix(), jacobian, this));
}

void ImplicitStepper::register_callbacks() {
  const auto function = [](SNES, Vec x, Vec f, void* self) {
    return guarded([&] { stepper_in(self).problem_.residual(x, f); });
  };
  const auto test = [](SNES, PetscInt iteration, PetscReal, PetscReal, PetscReal norm, SNESConvergedReason* reason,
                       void* self) { return guarded([&] { *reason = stepper_in(self).judge(iteration, norm); }); };
  const auto step = [](SNESLineSearch search, void* self) {
    return guarded([&] { stepper_in(self).take_step(search); });
  };
  check(SNESSetFunction(snes_, residual_, function, this));
  check(SNESSetConvergenceTest(snes_, test, this, nullptr));
  SNESLineSearch search = nullptr;
  check(SNESGetLineSearch(snes_, &search));
  check(SNESLineSearchSetType(search, SNESLINESEARCHSHELL));
  check(SNESLineSearchShellSetUserFunc(search, step, this));
}

SNESConvergedReason ImplicitStepper::judge(int snes_iteration, double norm) {
  // Another SNES type or line search, chosen by the user, makes its steps without `take_step`.
  if (snes_iteration > 0 && norm != step_.norm) {
    PetscInt iterations = 0;
    check(KSPGetIterationNumber(ksp_, &iterations));
    conclude({.length = 1, .norm_before = step_.norm, .norm = norm, .linear_iterations = static_cast<int>(iterations)});
    Vec state = nullptr;
    check(SNESGetSolution(snes_, &state));
    problem_.grid.load(state);
  }
  step_.norm = norm;
  if (step_.iteration == 0) {
    first_norm_ = norm;
    order_ = plan_.control->first(*supervisor_, norm);
  }
  is_over_ = !supervisor_->proceed(step_);
  if (is_over_) return norm <= supervisor_->goal_norm ? SNES_CONVERGED_FNORM_RELATIVE : SNES_CONVERGED_ITS;

  PetscReal absolute = 0;
  PetscReal relative = 0;
  check(SNESGetTolerances(snes_, &absolute, &relative, nullptr, nullptr, nullptr));
  if (norm <= std::max(absolute, relative * first_norm_)) {
    ending_ = {Status::stopped, "-snes_rtol or -snes_atol was met before solver.tolerance"};
    return SNES_CONVERGED_FNORM_RELATIVE;
  }
  if (order_) return SNES_CONVERGED_ITERATING;
  ending_ = {Status::diverged,
             "no step is short enough to succeed; the residual is largest in " + worst_cell(problem_.grid, residual_)};
  return SNES_DIVERGED_LINE_SEARCH;
}

void ImplicitStepper::linearise(Vec state) {
  if (!order_) throw InputError("this -snes_type or -snes_convergence_test skips the test that chooses the time steps");
  if (order_->refresh || !system_->only_preconditions())
    plan_.steps.fill_mass(problem_.grid, order_->cfl, system_->mass());
  if (!users_tolerance_) {
    PetscInt most = 0;
    PetscReal absolute = 0;
    PetscReal divergence = 0;
    check(KSPGetTolerances(ksp_, nullptr, &absolute, &divergence, &most));
    check(KSPSetTolerances(ksp_, order_->linear_tolerance, absolute, divergence, most));
  }
  system_->linearise(state, order_->refresh);
}

StepResult ImplicitStepper::search_line(Vec state, Vec residual, Vec correction) {
  Discretization& grid = problem_.grid;
  StepResult result{.norm_before = step_.norm, .norm = step_.norm};
  const std::vector<int> limited = limit_correction(grid, state, correction);
  const Extent cells = grid.partition().cells();
  result.limited_share = reduced(grid.comm(), static_cast<double>(limited.size()), MPI_SUM) / cells.ni / cells.nj;
  const bool checked = order_->trials > 0;
  if (checked) plan_.steps.hold_back(limited);
  for (int trial = 0; trial < (checked ? order_->trials : halvings_for_a_physical_state); ++trial) {
    const double length = std::ldexp(1.0, -trial);
    check(VecWAXPY(trial_, -length, correction, state));
    if (!is_physical(grid, trial_)) continue;
    restore_level(grid, trial_);
    problem_.residual(trial_, trial_residual_);
    const double ratio = unsteady_norm(grid.comm(), trial_residual_, system_->mass(), correction, length) / step_.norm;
    if (trial == 0) result.unsteady_ratio = ratio;
    if (!(checked ? ratio < order_->allowance : std::isfinite(ratio))) continue;
    check(VecCopy(trial_, state));
    check(VecCopy(trial_residual_, residual));
    result.length = length;
    result.norm = norm_of(residual);
    return result;
  }
  grid.load(state);
  return result;
}

void ImplicitStepper::take_step(SNESLineSearch search) {
  Vec state = nullptr;
  Vec residual = nullptr;
  Vec correction = nullptr;
  check(SNESLineSearchGetVecs(search, &state, &residual, &correction, nullptr, nullptr));
  StepResult result = search_line(state, residual, correction);
  PetscInt iterations = 0;
  check(KSPGetIterationNumber(ksp_, &iterations));
  result.linear_iterations = static_cast<int>(iterations);
  check(KSPGetResidualNorm(ksp_, &result.linear_ratio));
  KSPNormType measured = KSP_NORM_NONE;
  check(KSPGetNormType(ksp_, &measured));
  result.linear_ratio = measured == KSP_NORM_UNPRECONDITIONED ? result.linear_ratio / step_.norm : 0;
  if (result.length > 0 && supervisor_->amend && supervisor_->amend(state, residual)) result.norm = norm_of(residual);
  conclude(result);
  check(SNESLineSearchSetNorms(search, 1, result.norm, 1));
}

void ImplicitStepper::conclude(StepResult result) {
  result.refresh_cost = system_->refresh_cost();
  problem_.work.linear_iterations += result.linear_iterations;
  step_ = {step_.iteration + 1, result.norm, order_->cfl, result.linear_iterations, result.linear_ratio};
  order_ = plan_.control->next(*supervisor_, *order_, result);
}

std::optional<Ending> ImplicitStepper::run(const Supervisor& supervisor) {
  supervisor_ = &supervisor;
  step_ = {};
  is_over_ = false;
  ending_.reset();
  plan_.steps.release();
  while (true) {
    check(SNESSolve(snes_, nullptr, problem_.state));
    if (is_over_ || ending_) return ending_;
    SNESConvergedReason reason = SNES_CONVERGED_ITERATING;
    check(SNESGetConvergedReason(snes_, &reason));
    if (reason == SNES_DIVERGED_FNORM_NAN) {
      return Ending{Status::diverged, "the residual is not finite in " + worst_cell(problem_.grid, residual_)};
    }
    if (reason != SNES_DIVERGED_LINEAR_SOLVE) {
      return Ending{Status::stopped, fmt::format("SNES stopped with {}", SNESConvergedReasons[reason])};
    }
    // SNES gives up on a linear solve that broke down. For us that is a failed step, after which a shorter follows.
    conclude({.norm_before = step_.norm, .norm = step_.norm, .linear_ratio = 1});
  }
}

}  // namespace steadfast
