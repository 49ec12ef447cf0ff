#include "core/petsc_releases.hpp"
#include "solve/implicit/implicit_stepper.hpp"

namespace steadfast {
namespace {

/// Each step is one iteration of Newton's method, and the whole run is one solve of the SNES.
class NewtonStepper : public ImplicitStepper {
 public:
  NewtonStepper(Problem& problem, ImplicitPlan plan) : ImplicitStepper(problem, std::move(plan)) {
    damping_ = positive_option(prefix_of(SNES(snes_)), "-snes_linesearch_damping", 1);
    is_monitored_ = flag_option(prefix_of(SNES(snes_)), "-snes_linesearch_monitor", false);
    SNESLineSearch search = query(SNESGetLineSearch, snes_);
    check(PetscObjectSetOptionsPrefix(reinterpret_cast<PetscObject>(search), idle_prefix));
    check(SNESLineSearchSetType(search, SNESLINESEARCHSHELL));
    check(set_shell_line_search(search, Callback<&NewtonStepper::take_step>::call, this));
    read_options(residual_);
  }

 private:
  void iterate() override {
    while (true) {
      const SNESConvergedReason reason = solve(problem_.state);
      if (is_over_ || ending_) return;
      if (reason == snes_not_finite) return end_as_not_finite();
      if (reason != SNES_DIVERGED_LINEAR_SOLVE) {
        ending_ = {Status::stopped, fmt::format("SNES stopped with {}", SNESConvergedReasons[reason])};
        return;
      }
      // SNES gives up on a linear solve that broke down. For us that is a failed step, after which a shorter follows.
      conclude(failed_step());
    }
  }

  SNESConvergedReason judge(PetscInt /*iteration*/, double norm) override {
    if (goes_on(norm)) return SNES_CONVERGED_ITERATING;
    if (ending_ && ending_->status == Status::diverged) return SNES_DIVERGED_LINE_SEARCH;
    return is_over_ && norm <= goal().final_norm ? SNES_CONVERGED_FNORM_RELATIVE : SNES_CONVERGED_ITS;
  }

  void take_step(SNESLineSearch search) {
    Vec correction = nullptr;
    check(SNESLineSearchGetVecs(search, nullptr, nullptr, &correction, nullptr, nullptr));
    if (damping_ != 1) check(VecScale(correction, damping_));
    const StepResult result = move_by(correction);
    if (is_monitored_) {
      check(PetscPrintf(problem_.layout.comm, "    Line search: length %g, first trial's unsteady residual %g\n",
                        damping_ * result.length, result.unsteady_ratio * result.norm_before));
    }
    conclude(result);
    check(SNESLineSearchSetNorms(search, 1, result.norm, 1));
  }

  double damping_ = 1;
  bool is_monitored_ = false;
};

/// The user's type of SNES or of line search solves the equation of each step, in a solve of its own.
class UsersSnesStepper : public ImplicitStepper {
 public:
  UsersSnesStepper(Problem& problem, ImplicitPlan plan)
      : ImplicitStepper(problem, std::move(plan)), iterate_(duplicate(residual_)), defect_(duplicate(residual_)) {
    const auto before_search = [](SNESLineSearch, Vec state, Vec correction, PetscBool* changed, void* self) {
      *changed = PETSC_TRUE;
      return guarded([&] { static_cast<UsersSnesStepper*>(self)->limit(state, correction); });
    };
    check(SNESSetLagJacobianPersists(snes_, PETSC_TRUE));
    check(SNESSetLagPreconditionerPersists(snes_, PETSC_TRUE));
    read_options(defect_);
    is_one_iteration_ = is_type(SNES(snes_), SNESNEWTONLS, SNESKSPONLY);
    // Some types have no convergence test, and stop only at this count.
    check(SNESSetTolerances(snes_, 0, 0, 0, most_iterations, PETSC_MAX_INT));
    check(SNESLineSearchSetPreCheck(query(SNESGetLineSearch, snes_), before_search, this));
  }

 private:
  static constexpr int most_iterations = 40;

  void iterate() override {
    problem_.evaluate(problem_.state, residual_);
    step_.norm = norm_of(residual_);
    if (!std::isfinite(step_.norm)) return end_as_not_finite();
    while (goes_on(step_.norm)) {
      check(VecCopy(problem_.state, iterate_));
      const SNESConvergedReason reason = solve(iterate_);
      if (ending_) return;
      conclude(reason > 0 || reason == SNES_DIVERGED_MAX_IT ? take_step() : failed_step());
    }
  }

  SNESConvergedReason judge(PetscInt iteration, double norm) override {
    if (iteration > 0 && is_one_iteration_) return SNES_CONVERGED_ITS;
    return norm <= order_->linear_tolerance * step_.norm ? SNES_CONVERGED_FNORM_RELATIVE : SNES_CONVERGED_ITERATING;
  }

  StepResult take_step() {
    const double defect = norm_of(defect_);
    check(VecAYPX(iterate_, -1, problem_.state));
    StepResult result = move_by(iterate_);
    if (!is_one_iteration_) {
      // The CFL number then falls until this type of SNES can solve a step, as it would for a weak linear solver.
      result.linear_ratio = defect / result.norm_before;
    } else if (is_type(SNES(snes_), SNESNEWTONLS)) {
      SNESLineSearch search = query(SNESGetLineSearch, snes_);
      const double share = query(SNESLineSearchGetLambda, search) / query(SNESLineSearchGetDamping, search);
      if (share <= 0.5) result.length *= std::max(share, 0.0);
    }
    return result;
  }

  OwnedVec iterate_, defect_;
  bool is_one_iteration_ = false;
};

}  // namespace

std::unique_ptr<Stepper> make_implicit_stepper(Problem& problem, ImplicitPlan plan) {
  const bool is_ours = name_option(plan.prefix, "-snes_type", SNESNEWTONLS) == SNESNEWTONLS &&
                       name_option(plan.prefix, "-snes_linesearch_type", SNESLINESEARCHSHELL) == SNESLINESEARCHSHELL;
  if (is_ours) return std::make_unique<NewtonStepper>(problem, std::move(plan));
  return std::make_unique<UsersSnesStepper>(problem, std::move(plan));
}

}  // namespace steadfast
