#include <fmt/format.h>
#include <petscsnes.h>

#include "core/collective.hpp"
#include "core/error.hpp"
#include "core/petsc_releases.hpp"
#include "discrete/state/admissible.hpp"
#include "linear/preconditioner.hpp"
#include "solve/implicit/steppers.hpp"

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

/// Solves (V/dt + dR/dQ) dQ = -R at each iteration of a SNES, whose line search limits the correction and
/// backtracks on the unsteady residual.
class ImplicitStepper : public Stepper {
 public:
  ImplicitStepper(Problem& problem, ImplicitPlan plan)
      : problem_(problem),
        plan_(std::move(plan)),
        residual_(problem.layout.make_vector()),
        before_(duplicate(residual_)),
        trial_residual_(duplicate(residual_)) {
    check(SNESCreate(problem.layout.comm, snes_.out()));
    if (!plan_.prefix.empty()) check(SNESSetOptionsPrefix(snes_, plan_.prefix.c_str()));
    check(SNESGetKSP(snes_, &ksp_));
    system_.emplace(problem, ksp_, plan_.linear);
    check(SNESSetTolerances(snes_, 0, 0, 0, PETSC_MAX_INT, -1));
    check(SNESSetMaxLinearSolveFailures(snes_, PETSC_MAX_INT));
    register_callbacks();
    check(SNESSetFromOptions(snes_));
    users_tolerance_ =
        has_option(plan_.prefix.c_str(), "-ksp_rtol") || has_option(plan_.prefix.c_str(), "-snes_ksp_ew");
    system_->finish_setup();
    const auto jacobian = [](SNES, Vec x, Mat, Mat, void* self) {
      return guarded([&] { static_cast<ImplicitStepper*>(self)->linearise(x); });
    };
    check(SNESSetJacobian(snes_, system_->product(), system_->preconditioner_matrix(), jacobian, this));
  }

  std::optional<Ending> take_steps(Driver& driver) override {
    driver_ = &driver;
    step_ = {};
    has_begun_ = false;
    is_over_ = false;
    ending_.reset();
    plan_.steps.release();
    while (true) {
      check(SNESSolve(snes_, nullptr, problem_.state));
      if (is_over_ || ending_) return ending_;
      const SNESConvergedReason reason = query(SNESGetConvergedReason, snes_);
      if (reason == snes_not_finite) {
        return Ending{Status::diverged, "the residual is not finite in " + worst_cell(problem_.residual, residual_)};
      }
      if (reason != SNES_DIVERGED_LINEAR_SOLVE) {
        return Ending{Status::stopped, fmt::format("SNES stopped with {}", SNESConvergedReasons[reason])};
      }
      // SNES gives up on a linear solve that broke down. For us that is a failed step, after which a shorter follows.
      conclude({.norm_before = step_.norm, .norm = step_.norm, .linear_ratio = 1});
    }
  }

 private:
  void register_callbacks() {
    const auto function = [](SNES, Vec x, Vec f, void* self) {
      return guarded([&] { static_cast<ImplicitStepper*>(self)->problem_.evaluate(x, f); });
    };
    const auto test = [](SNES, PetscInt iteration, PetscReal, PetscReal, PetscReal norm, SNESConvergedReason* reason,
                         void* self) {
      return guarded([&] { *reason = static_cast<ImplicitStepper*>(self)->judge(iteration, norm); });
    };
    const auto step = [](SNESLineSearch search, void* self) {
      return guarded([&] { static_cast<ImplicitStepper*>(self)->take_step(search); });
    };
    // Ours limits the correction itself; PETSc's line searches have this done first.
    const auto limit = [](SNESLineSearch, Vec state, Vec correction, PetscBool* changed, void* self) {
      *changed = PETSC_TRUE;
      return guarded([&] { static_cast<ImplicitStepper*>(self)->limit(state, correction); });
    };
    check(SNESSetFunction(snes_, residual_, function, this));
    check(SNESSetConvergenceTest(snes_, test, this, nullptr));
    SNESLineSearch search = query(SNESGetLineSearch, snes_);
    check(SNESLineSearchSetType(search, SNESLINESEARCHSHELL));
    check(set_shell_line_search(search, step, this));
    check(SNESLineSearchSetPreCheck(search, limit, this));
  }

  SNESConvergedReason judge(int snes_iteration, double norm) {
    // Another SNES type or line search, chosen by the user, makes its steps without `take_step`.
    if (snes_iteration > 0 && norm != step_.norm) conclude_foreign_step(norm);
    check(VecCopy(problem_.state, before_));
    step_.norm = norm;
    if (std::exchange(has_begun_, true)) {
      is_over_ = !driver_->accept(step_);
    } else {
      first_norm_ = norm;
      order_ = plan_.control->first(driver_->goal(), norm);
      is_over_ = !driver_->begin(norm);
    }
    if (is_over_) return norm <= driver_->goal().final_norm ? SNES_CONVERGED_FNORM_RELATIVE : SNES_CONVERGED_ITS;

    PetscReal absolute = 0;
    PetscReal relative = 0;
    check(SNESGetTolerances(snes_, &absolute, &relative, nullptr, nullptr, nullptr));
    if (norm <= std::max(absolute, relative * first_norm_)) {
      ending_ = {Status::stopped, "-snes_rtol or -snes_atol was met before solver.tolerance"};
      return SNES_CONVERGED_FNORM_RELATIVE;
    }
    if (order_) return SNES_CONVERGED_ITERATING;
    ending_ = {Status::diverged, "no step is short enough to succeed; the residual is largest in " +
                                     worst_cell(problem_.residual, residual_)};
    return SNES_DIVERGED_LINE_SEARCH;
  }

  void linearise(Vec state) {
    if (!order_)
      throw InputError("this -snes_type or -snes_convergence_test skips the test that chooses the time steps");
    if (order_->refresh || !system_->only_preconditions())
      plan_.steps.fill_mass(problem_.residual, state, order_->cfl, system_->mass());
    if (!users_tolerance_) set_relative_tolerance(ksp_, order_->linear_tolerance);
    system_->linearise(state, order_->refresh);
  }

  void take_step(SNESLineSearch search) {
    Vec state = nullptr;
    Vec residual = nullptr;
    Vec correction = nullptr;
    check(SNESLineSearchGetVecs(search, &state, &residual, &correction, nullptr, nullptr));
    limit(state, correction);
    StepResult result = with_linear_solve(search_line(state, residual, correction));
    if (result.length > 0 && driver_->extrapolate(state, residual)) result.norm = norm_of(residual);
    conclude(result);
    check(SNESLineSearchSetNorms(search, 1, result.norm, 1));
  }

  void conclude_foreign_step(double norm) {
    const OwnedVec correction = copy_of(before_);
    check(VecAXPY(correction, -1, problem_.state));
    const double unsteady = unsteady_norm(problem_.layout.comm, residual_, system_->mass(), correction, 1);
    conclude(with_linear_solve(
        {.length = 1, .norm_before = step_.norm, .norm = norm, .unsteady_ratio = unsteady / step_.norm}));
  }

  void limit(Vec state, Vec correction) {
    const bool is_checked = order_->trials > 0;
    const std::vector<int> limited = limit_correction(problem_.residual, state, correction, is_checked);
    limited_share_ =
        reduced(problem_.layout.comm, static_cast<double>(limited.size()), MPI_SUM) / problem_.layout.cell_count();
    if (is_checked) plan_.steps.hold_back(limited);
  }

  StepResult with_linear_solve(StepResult result) const {
    result.limited_share = limited_share_;
    result.linear_iterations = static_cast<int>(query(KSPGetIterationNumber, ksp_));
    result.only_preconditioned = system_->only_preconditions();
    if (query(KSPGetNormType, ksp_) == KSP_NORM_UNPRECONDITIONED)
      result.linear_ratio = query(KSPGetResidualNorm, ksp_) / step_.norm;
    return result;
  }

  StepResult search_line(Vec state, Vec residual, Vec correction) {
    StepResult result{.norm_before = step_.norm, .norm = step_.norm};
    const bool checked = order_->trials > 0;
    for (int trial = 0; trial < (checked ? order_->trials : halvings_for_a_physical_state); ++trial) {
      const double length = std::ldexp(1.0, -trial);
      check(VecWAXPY(state, -length, correction, before_));
      if (!is_physical(problem_.residual, state)) continue;
      restore_level(problem_.residual, state);
      problem_.evaluate(state, trial_residual_);
      const double ratio =
          unsteady_norm(problem_.layout.comm, trial_residual_, system_->mass(), correction, length) / step_.norm;
      if (trial == 0) result.unsteady_ratio = ratio;
      if (!(checked ? ratio < order_->max_rise : std::isfinite(ratio))) continue;
      check(VecCopy(trial_residual_, residual));
      result.length = length;
      result.norm = norm_of(residual);
      return result;
    }
    check(VecCopy(before_, state));
    return result;
  }

  void conclude(StepResult result) {
    result.refresh_cost = system_->refresh_cost();
    problem_.work.linear_iterations += result.linear_iterations;
    step_ = {result.norm, order_->cfl, result.linear_iterations, result.linear_ratio};
    order_ = plan_.control->next(driver_->goal(), *order_, result);
  }

  Problem& problem_;
  ImplicitPlan plan_;
  Handle<SNES, SNESDestroy> snes_;
  KSP ksp_ = nullptr;
  std::optional<LinearSystem> system_;
  OwnedVec residual_, before_, trial_residual_;
  bool users_tolerance_ = false;

  Driver* driver_ = nullptr;
  Step step_;  ///< the last one
  bool has_begun_ = false;
  std::optional<StepOrder> order_;
  double first_norm_ = 0;
  double limited_share_ = 0;  ///< of the present step
  bool is_over_ = false;
  std::optional<Ending> ending_;
};

}  // namespace

std::unique_ptr<Stepper> make_implicit_stepper(Problem& problem, ImplicitPlan plan) {
  return std::make_unique<ImplicitStepper>(problem, std::move(plan));
}

}  // namespace steadfast
