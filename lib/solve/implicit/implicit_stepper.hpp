#pragma once

#include "core/collective.hpp"
#include "discrete/state/admissible.hpp"
#include "linear/callback.hpp"
#include "solve/implicit/snes_limits.hpp"
#include "solve/implicit/steppers.hpp"

namespace steadfast {

/// Backward Euler steps in pseudo-time on a SNES, whose function is the unsteady residual R(Q) + V/dt (Q - state).
/// Each step starts from the problem's state, where that is R itself. So the function's derivative is the matrix of
/// the step, and PETSc can difference it, test it and search along it. Whatever finds a correction, it is limited in
/// each cell and checked by our line search before it moves the state.
class ImplicitStepper : public Stepper {
 public:
  std::optional<Ending> take_steps(Driver& driver) final {
    driver_ = &driver;
    step_ = {};
    has_begun_ = false;
    is_over_ = false;
    ending_.reset();
    counts_ = {};
    residuals_before_ = problem_.work.residuals;
    plan_.steps.release();
    check(VecCopy(problem_.state, before_));
    iterate();
    problem_.residual.set_limiter_lag(0);
    return ending_;
  }

 protected:
  ImplicitStepper(Problem& problem, ImplicitPlan plan)
      : problem_(problem),
        residual_(problem.layout.make_vector()),
        plan_(std::move(plan)),
        limits_(plan_.prefix),
        before_(duplicate(residual_)),
        trial_residual_(duplicate(residual_)) {
    check(SNESCreate(problem.layout.comm, snes_.out()));
    if (!plan_.prefix.empty()) check(SNESSetOptionsPrefix(snes_, plan_.prefix.c_str()));
    system_.emplace(problem, snes_, plan_.linear);
  }

  /// A subclass's constructor calls this, with the vector in which the SNES is to keep its function.
  void read_options(Vec function_value) {
    check(SNESSetConvergenceTest(snes_, Callback<&ImplicitStepper::test>::call, this, nullptr));
    check(SNESSetFunction(snes_, function_value, Callback<&ImplicitStepper::find_unsteady_residual>::call, this));
    check(SNESSetFromOptions(snes_));
    // `limits_` has the user's.
    check(SNESSetTolerances(snes_, 0, 0, 0, PETSC_MAX_INT - 1, PETSC_MAX_INT));
    check(SNESSetMaxLinearSolveFailures(snes_, PETSC_MAX_INT));
    system_->finish_setup();
    check(SNESSetJacobian(snes_, system_->product(), system_->preconditioner_matrix(),
                          Callback<&ImplicitStepper::linearise>::call, this));
  }

  /// Steps until `goes_on` says no.
  virtual void iterate() = 0;
  /// The convergence test of the SNES.
  virtual SNESConvergedReason judge(PetscInt iteration, double norm) = 0;

  /// Hands the state, whose residual has this norm, to the driver. Returns whether a step is to follow, and sets its
  /// time steps.
  bool goes_on(double norm) {
    step_.norm = counts_.norm = norm;
    counts_.residuals = problem_.work.residuals - residuals_before_;
    if (std::exchange(has_begun_, true)) {
      is_over_ = !driver_->accept(step_);
    } else {
      counts_.first_norm = norm;
      order_ = plan_.control->first(driver_->goal(), norm);
      is_over_ = !driver_->begin(norm);
    }
    if (is_over_) return false;
    if (const std::optional<std::string> reason = limits_.reached(counts_)) {
      ending_ = {Status::stopped, *reason};
      return false;
    }
    if (!order_) {
      ending_ = {Status::diverged, "no step is short enough to succeed; the residual is largest in " +
                                       worst_cell(problem_.residual, residual_)};
      return false;
    }
    if (order_->refresh || !system_->only_preconditions()) {
      plan_.steps.fill_mass(problem_.residual, problem_.state, order_->cfl, order_->front_slowing, system_->mass());
      PseudoTimeSteps::restrain_model(problem_.equations(), residual_, system_->mass());
    }
    system_->aim_at(order_->linear_tolerance);
    return true;
  }

  /// Runs the SNES, and returns its reason for stopping.
  SNESConvergedReason solve(Vec iterate) {
    const PetscErrorCode code = SNESSolve(snes_, nullptr, iterate);
    if (code != PETSC_ERR_NOT_CONVERGED) {
      check(code);
    } else if (!ending_) {  // as -ksp_error_if_not_converged asks
      ending_ = {Status::stopped, message_of(code)};
    }
    return query(SNESGetConvergedReason, snes_);
  }

  /// Shortens a correction cell by cell.
  void limit(Vec state, Vec correction) {
    const std::vector<int> cells = limit_correction(problem_.residual, state, correction, order_->trials > 0);
    std::vector<int> all;
    std::ranges::set_union(limited_, cells, std::back_inserter(all));
    limited_ = std::move(all);
  }

  /// Subtracts a correction from the state, or as much of it as proves good.
  StepResult move_by(Vec correction) {
    limit(problem_.state, correction);
    if (order_->trials > 0) plan_.steps.hold_back(limited_);
    StepResult result = search_line(correction);
    if (result.length > 0) {
      if (limits_.needs_change()) counts_.change = result.length * norm_of(correction) / norm_of(problem_.state);
      if (driver_->extrapolate(problem_.state, residual_)) result.norm = norm_of(residual_);
      check(VecCopy(problem_.state, before_));
    }
    const Layout& layout = problem_.layout;
    result.limited_share = reduced(layout.comm, static_cast<double>(limited_.size()), MPI_SUM) / layout.cell_count();
    result.only_preconditioned = system_->only_preconditions();
    if (const std::optional<double> left = system_->true_residual()) result.linear_ratio = *left / step_.norm;
    return result;
  }

  /// Chooses the next step from what became of this one.
  void conclude(StepResult result) {
    result.refresh_cost = system_->refresh_cost();
    result.linear_iterations = system_->new_iterations();
    problem_.work.linear_iterations += result.linear_iterations;
    limited_.clear();
    ++counts_.steps;
    if (result.length == 0) ++counts_.failed_steps;
    if (system_->has_failed()) ++counts_.failed_linear_solves;
    step_ = {result.norm, order_->cfl, result.linear_iterations, result.linear_ratio};
    step_.is_transient = order_->is_transient;
    order_ = plan_.control->next(driver_->goal(), *order_, result);
  }

  StepResult failed_step() const { return {.norm_before = step_.norm, .norm = step_.norm, .linear_ratio = 1}; }

  void end_as_not_finite() {
    ending_ = {Status::diverged, "the residual is not finite in " + worst_cell(problem_.residual, residual_)};
  }

  const Goal& goal() const { return driver_->goal(); }

  Problem& problem_;
  Handle<SNES, SNESDestroy> snes_;
  OwnedVec residual_;  ///< of the state
  Step step_;          ///< the last one
  std::optional<StepOrder> order_;
  bool is_over_ = false;
  std::optional<Ending> ending_;

 private:
  /// A step that no line search checks is halved this often, at most, to keep the state physical.
  static constexpr int halvings_for_a_physical_state = 6;

  void find_unsteady_residual(SNES, Vec trial, Vec result) {
    problem_.evaluate(trial, result);
    const Reading q(trial);
    const Reading start(before_);
    const Reading mass(system_->mass());
    const Writing r(result);
    for (std::size_t k = 0; k < r.size(); ++k) r[k] += mass[k] * (q[k] - start[k]);
  }

  void linearise(SNES, Vec state, Mat, Mat) {
    problem_.residual.set_limiter_lag(order_ ? order_->limiter_lag : 0);
    system_->linearise(state, !order_ || order_->refresh);
  }
  void test(SNES, PetscInt iteration, PetscReal, PetscReal, PetscReal norm, SNESConvergedReason* reason) {
    *reason = judge(iteration, norm);
  }

  /// The norm of R(trial) + V/dt (trial - state), which the linear solve made small.
  double unsteady_norm(Vec correction, double length) const {
    const Reading r(trial_residual_);
    const Reading m(system_->mass());
    const Reading dq(correction);
    double sum = 0;
    for (std::size_t k = 0; k < r.size(); ++k) sum += square(r[k] - length * m[k] * dq[k]);
    return std::sqrt(reduced(problem_.layout.comm, sum, MPI_SUM));
  }

  StepResult search_line(Vec correction) {
    Vec state = problem_.state;
    StepResult result{.norm_before = step_.norm, .norm = step_.norm};
    const bool checked = order_->trials > 0;
    for (int trial = 0; trial < (checked ? order_->trials : halvings_for_a_physical_state); ++trial) {
      const double length = std::ldexp(1.0, -trial);
      check(VecWAXPY(state, -length, correction, before_));
      if (!is_physical(problem_.residual, state)) continue;
      restore_level(problem_.residual, state);
      problem_.evaluate(state, trial_residual_);
      const double ratio = unsteady_norm(correction, length) / step_.norm;
      if (trial == 0) result.unsteady_ratio = ratio;
      if (!(checked ? ratio < order_->max_rise : std::isfinite(ratio))) continue;
      check(VecCopy(trial_residual_, residual_));
      result.length = length;
      result.norm = norm_of(residual_);
      return result;
    }
    check(VecCopy(before_, state));
    problem_.steer(state);
    return result;
  }

  ImplicitPlan plan_;
  SnesLimits limits_;
  std::optional<LinearSystem> system_;
  OwnedVec before_, trial_residual_;

  Driver* driver_ = nullptr;
  bool has_begun_ = false;
  StepCounts counts_;
  long residuals_before_ = 0;
  std::vector<int> limited_;  ///< the owned cells in which the present step was shortened
};

}  // namespace steadfast
