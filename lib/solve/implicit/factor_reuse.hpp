#pragma once

#include "solve/implicit/continuation.hpp"

namespace steadfast {

/// Continuation, with the factors of a complete LU kept for later steps. Under a Krylov method they precondition
/// the new Jacobian; without one this is the chord method, as Riggins has it.
class FactorReuse : public StepControl {
 public:
  explicit FactorReuse(const NewtonSettings& settings) : settings_(settings), continuation_(settings.cfl) {}

  StepOrder first(const Supervisor& supervisor, double norm) override;
  std::optional<StepOrder> next(const Supervisor& supervisor, const StepOrder& last, const StepResult& result) override;

 private:
  bool still_pay(const Supervisor& supervisor, const StepOrder& last, const StepResult& result);

  NewtonSettings settings_;
  Continuation continuation_;
  bool keep_ = false;  ///< the factors, for the next step, which may be another run's
  int age_ = 0;        ///< steps since they were made
  double spent_ = 0;   ///< on them so far, in Krylov iterations
  double gained_ = 0;  ///< the logarithm of the fall in the residual that they have bought
};

}  // namespace steadfast
