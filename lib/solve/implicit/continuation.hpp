#pragma once

#include "solve/implicit/step_control.hpp"

namespace steadfast {

/// Pseudo-time continuation towards Newton's method. The CFL number grows as fast as the linear model of a step
/// proves true, and falls when the line search or the linear solver has trouble.
class Continuation : public StepControl {
 public:
  /// Without a first CFL number, it follows from how near the state is to the solution.
  explicit Continuation(std::optional<double> first_cfl) : first_cfl_(first_cfl) {}

  StepOrder first(const Supervisor& supervisor, double norm) override;
  std::optional<StepOrder> next(const Supervisor& supervisor, const StepOrder& last, const StepResult& result) override;

 private:
  StepOrder order_at(double cfl, const Supervisor& supervisor, double norm) const;
  bool keeps_preconditioner(const Supervisor& supervisor, const StepResult& result) const;

  std::optional<double> first_cfl_;
  double bold_below_ = 0;    ///< the norm below which a step may raise the residual
  double refreshed_at_ = 0;  ///< the CFL number of the preconditioner
  int age_ = 0;              ///< of the preconditioner, in steps
};

}  // namespace steadfast
