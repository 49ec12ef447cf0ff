#pragma once

#include <petscsnes.h>

#include <memory>

#include "solve/implicit/linear_system.hpp"
#include "solve/implicit/pseudo_time_steps.hpp"
#include "solve/implicit/step_control.hpp"

namespace steadfast {

/// An implicit method, as presets that the user's PETSc options come after.
struct ImplicitPlan {
  std::unique_ptr<StepControl> control;
  LinearPlan linear{};
  LocalSteps steps{};
  std::string prefix{};  ///< of its PETSc options
};

/// Solves (V/dt + dR/dQ) dQ = -R at each iteration of a SNES, whose line search limits the correction and
/// backtracks on the unsteady residual.
class ImplicitStepper : public Stepper {
 public:
  ImplicitStepper(Problem& problem, ImplicitPlan plan);
  std::optional<Ending> run(const Supervisor& supervisor) override;

 private:
  void register_callbacks();
  SNESConvergedReason judge(int snes_iteration, double norm);
  void linearise(Vec state);
  void take_step(SNESLineSearch search);
  StepResult search_line(Vec state, Vec residual, Vec correction);
  void conclude(StepResult result);

  Problem& problem_;
  ImplicitPlan plan_;
  Handle<SNES, SNESDestroy> snes_;
  KSP ksp_ = nullptr;
  std::optional<LinearSystem> system_;
  OwnedVec residual_, trial_, trial_residual_;
  bool users_tolerance_ = false;

  const Supervisor* supervisor_ = nullptr;
  Step step_;
  std::optional<StepOrder> order_;
  double first_norm_ = 0;
  bool is_over_ = false;
  std::optional<Ending> ending_;
};

}  // namespace steadfast
