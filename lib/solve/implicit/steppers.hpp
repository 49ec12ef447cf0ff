#pragma once

#include "solve/control/driver.hpp"
#include "solve/implicit/linear_system.hpp"
#include "solve/implicit/pseudo_time_steps.hpp"

namespace steadfast {

/// What an implicit step is to be.
struct StepOrder {
  double cfl = 1;
  double linear_tolerance = 0.1;  ///< relative
  bool refresh = true;            ///< the preconditioner; else its old factors serve
  int trials = 0;                 ///< lengths that the line search may try; 0 takes any step that is physical
  double max_rise = 1;            ///< the unsteady residual that the line search accepts, over the residual before
  double front_slowing = 1;       ///< a factor on the inertia of nu-tilde, which fronts of transition move with
  double limiter_lag = 0;         ///< see `Constants`
  bool is_transient = false;      ///< see `Step`
};

/// What became of it.
struct StepResult {
  double length = 0;  ///< of the step that was taken, over the whole one; 0 if none was
  double norm_before = 0;
  double norm = 0;
  double unsteady_ratio = 0;             ///< the norm of the whole step's unsteady residual, over `norm_before`
  std::optional<double> linear_ratio{};  ///< the fall of the linear residual, where the KSP measures it
  bool only_preconditioned = false;      ///< no Krylov method ran, so the step solved the matrix last factored
  int linear_iterations = 0;
  double limited_share = 0;  ///< of the cells, in which the correction was shortened
  double refresh_cost = 0;   ///< of a complete LU, in Krylov iterations; 0 with any other preconditioner

  bool is_chord() const { return only_preconditioned && refresh_cost > 0; }
  bool linear_solve_failed() const { return linear_ratio > 0.5; }
};

/// The law by which an implicit method chooses its steps.
class StepControl {
 public:
  virtual ~StepControl() = default;

  virtual StepOrder first(const Goal& goal, double norm) = 0;

  /// Nothing when the method is at the end of its means.
  virtual std::optional<StepOrder> next(const Goal& goal, const StepOrder& last, const StepResult& result) = 0;
};

/// Towards Newton's method. Without a first CFL number, it follows from how near the state is to the solution.
std::unique_ptr<StepControl> make_continuation(std::optional<double> first_cfl);

struct MarchSettings {
  double cfl = 1;  ///< at the uniform state's residual
  double max_cfl = 1;
  int reuse = 0;  ///< further steps on one set of factors
};
/// For a method that applies an approximate inverse once a step.
std::unique_ptr<StepControl> make_march_control(MarchSettings settings);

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
