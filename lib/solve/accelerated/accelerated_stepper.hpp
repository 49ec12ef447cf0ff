#pragma once

#include "accelerate/accelerator.hpp"
#include "solve/control/stepper.hpp"

namespace steadfast {

/// A march with the case's DMR, SBMR or line SBMR round it.
class AcceleratedStepper : public Stepper {
 public:
  /// `step_cost` is that of a step of the march, in evaluations of the residual.
  AcceleratedStepper(Problem& problem, std::unique_ptr<Stepper> march, double step_cost);

  /// If the march diverges after an extrapolation, it starts again without any, so that none is to blame.
  std::optional<Ending> run(const Supervisor& supervisor) override;

 private:
  Problem& problem_;
  std::unique_ptr<Stepper> march_;
  double step_cost_;
};

}  // namespace steadfast
