#pragma once

#include "solve/control/stepper.hpp"

namespace steadfast {

/// What an implicit step is to be.
struct StepOrder {
  double cfl = 1;
  double linear_tolerance = 0.1;  ///< relative
  bool refresh = true;            ///< the preconditioner; else its old factors serve
  int trials = 0;                 ///< lengths that the line search may try; 0 takes any step that is physical
  double allowance = 1;           ///< the unsteady residual that the line search accepts, over the residual before
};

/// What became of it.
struct StepResult {
  double length = 0;  ///< of the step that was taken, over the whole one; 0 if none was
  double norm_before = 0;
  double norm = 0;
  double unsteady_ratio = 0;  ///< the norm of the whole step's unsteady residual, over `norm_before`
  double linear_ratio = 0;    ///< the fall of the linear residual; 0 where the KSP does not measure it
  int linear_iterations = 0;
  double limited_share = 0;  ///< of the cells, in which the correction was shortened
  double refresh_cost = 0;   ///< of a complete LU, in Krylov iterations; 0 with any other preconditioner
};

/// The law by which an implicit method chooses its steps.
class StepControl {
 public:
  virtual ~StepControl() = default;

  virtual StepOrder first(const Supervisor& supervisor, double norm) = 0;

  /// Nothing when the method is at the end of its means.
  virtual std::optional<StepOrder> next(const Supervisor& supervisor, const StepOrder& last,
                                        const StepResult& result) = 0;
};

}  // namespace steadfast
