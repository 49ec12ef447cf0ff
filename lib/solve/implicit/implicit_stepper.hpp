#pragma once

#include "solve/implicit/snes_limits.hpp"
#include "solve/implicit/steppers.hpp"

namespace steadfast {

/// Backward Euler steps in pseudo-time on a SNES, whose function is the unsteady residual R(Q) + V/dt (Q - state).
/// Each step starts from the problem's state, where that is R itself. So the function's derivative is the matrix of
/// the step, and PETSc can difference it, test it and search along it. Whatever finds a correction, it is limited in
/// each cell and checked by our line search before it moves the state.
class ImplicitStepper : public Stepper {
 public:
  std::optional<Ending> take_steps(Driver& driver) final;

 protected:
  ImplicitStepper(Problem& problem, ImplicitPlan plan);
  /// A subclass's constructor calls this, with the vector in which the SNES is to keep its function.
  void read_options(Vec function_value);

  /// Steps until `goes_on` says no.
  virtual void iterate() = 0;
  /// The convergence test of the SNES.
  virtual SNESConvergedReason judge(PetscInt iteration, double norm) = 0;

  /// Hands the state, whose residual has this norm, to the driver. Returns whether a step is to follow, and sets its
  /// time steps.
  bool goes_on(double norm);
  /// Runs the SNES, and returns its reason for stopping.
  SNESConvergedReason solve(Vec iterate);
  /// Shortens a correction cell by cell.
  void limit(Vec state, Vec correction);
  /// Subtracts a correction from the state, or as much of it as proves good.
  StepResult move_by(Vec correction);
  /// Chooses the next step from what became of this one.
  void conclude(StepResult result);
  StepResult failed_step() const { return {.norm_before = step_.norm, .norm = step_.norm, .linear_ratio = 1}; }
  void end_as_not_finite();
  const Goal& goal() const { return driver_->goal(); }

  Problem& problem_;
  Handle<SNES, SNESDestroy> snes_;
  OwnedVec residual_;  ///< of the state
  Step step_;          ///< the last one
  std::optional<StepOrder> order_;
  bool is_over_ = false;
  std::optional<Ending> ending_;

 private:
  void find_unsteady_residual(SNES, Vec trial, Vec result);
  void linearise(SNES, Vec state, Mat, Mat) { system_->linearise(state, !order_ || order_->refresh); }
  void test(SNES, PetscInt iteration, PetscReal, PetscReal, PetscReal norm, SNESConvergedReason* reason) {
    *reason = judge(iteration, norm);
  }
  StepResult search_line(Vec correction);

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
