#pragma once

#include <petscts.h>

#include "solve/control/stepper.hpp"
#include "solve/explicit/residual_smoothing.hpp"
#include "solve/explicit/stable_time_steps.hpp"

namespace steadfast {

/// Marches dQ/dt = -R/V in local time steps, by the stages 1/4, 1/3, 1/2, 1 of Jameson, Schmidt and Turkel. The step
/// of its TS is the CFL number. The settings are the case's [runge-kutta].
class ExplicitStepper : public Stepper {
 public:
  ExplicitStepper(Problem& problem, const std::string& prefix);
  std::optional<Ending> run(const Supervisor& supervisor) override;

 private:
  void find_rate(double time, Vec stage, Vec rate);
  void finish_step();
  bool has_succeeded(double norm) const;
  bool take_back_step();
  void prepare_step();
  double cfl() const;

  Problem& problem_;
  ExplicitSteps steps_;
  std::optional<ResidualSmoothing> smoothing_;
  Handle<TS, TSDestroy> ts_;
  OwnedVec residual_;    ///< of the state that the step starts from
  OwnedVec last_valid_;  ///< that state
  OwnedVec frozen_;      ///< the terms of its residual that the later stages keep; null if they keep none
  double full_cfl_ = 0;
  int retries_ = 0;  ///< that a failed step may have, each at half the CFL number

  const Supervisor* supervisor_ = nullptr;
  Step step_;
  int retries_left_ = 0;
  double recovery_ = 1;  ///< of a lowered CFL number, in each step
  OwnedVec start_;       ///< while the run may still go back to it
  std::optional<Ending> ending_;
};

}  // namespace steadfast
