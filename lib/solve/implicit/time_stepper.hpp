#pragma once

#include <petscts.h>

#include "solve/control/stepper.hpp"
#include "solve/implicit/linear_system.hpp"

namespace steadfast {

/// Follows V dQ/dt + R = 0 in time with one step for all cells, on a TS. The first order is backward Euler,
/// linearised once a step as in Nachtigal and Semeraro; the second is BDF2 with sub-iterations. An incompressible
/// pressure has no time derivative, so that fluid has sub-iterations at either order.
class TimeStepper : public Stepper {
 public:
  TimeStepper(Problem& problem, const LinearPlan& plan);
  std::optional<Ending> run(const Supervisor& supervisor) override;

 private:
  void register_equations();
  void register_tests(SNES snes, KSP ksp);
  void find_defect(Vec state, Vec rate, Vec defect);
  double tolerance_for(Vec defect) const;
  SNESConvergedReason judge_iteration(int iteration, double norm);
  void finish_step();

  Problem& problem_;
  TimeSettings time_;
  Handle<TS, TSDestroy> ts_;
  std::optional<LinearSystem> system_;
  OwnedVec capacity_;  ///< V over the perimeter, for each unknown that has a time derivative
  OwnedVec scales_;    ///< dt over that, which turns a residual into a change of the unknown
  OwnedVec residual_, last_valid_;

  const Supervisor* supervisor_ = nullptr;
  Step step_;
  double tolerance_ = 0;  ///< of the sub-iterations of this step
  PetscInt linear_iterations_ = 0;
  bool is_in_doubt_ = false;  ///< some step's equations were not solved to their tolerance
  bool doubt_told_ = false;
};

}  // namespace steadfast
