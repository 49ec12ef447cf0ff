#pragma once

#include "solve/implicit/linear_system.hpp"
#include "solve/implicit/pseudo_time_steps.hpp"
#include "solve/implicit/step_control.hpp"

namespace steadfast {

/// An implicit method, as presets that the user's PETSc options come after.
struct ImplicitPlan {
  std::unique_ptr<StepControl> control;
  LinearPlan linear{};
  PseudoTimeSteps steps{};
  std::string prefix{};  ///< of its PETSc options
};

/// Steps in pseudo-time towards the steady state, on a SNES.
std::unique_ptr<Stepper> make_implicit_stepper(Problem& problem, ImplicitPlan plan);

/// How a step of first order treats the equations of a gas: Nachtigal and Semeraro linearise them once.
enum class FirstOrderStep { solved, linearised };

/// Follows the flow in time, on a TS.
std::unique_ptr<Stepper> make_time_stepper(Problem& problem, const TimeSettings& time, const LinearPlan& plan,
                                           FirstOrderStep first_order_step);

}  // namespace steadfast
