#pragma once

#include "solve/control/driver.hpp"

namespace steadfast {

/// Solves a step in time that is beyond Newton's method, such as the first of a turbulent flow, as a steady state is
/// solved: by continuation in pseudo-time.
class HardStepSolver {
 public:
  explicit HardStepSolver(Problem& problem);

  /// Takes `state` to the root of R(Q) + shift Q = forcing, until `is_finished` with the defect that is left. Returns
  /// the Krylov iterations that it took.
  int solve(Vec state, OwnedVec shift, OwnedVec forcing, const std::function<bool(Vec defect)>& is_finished);

 private:
  Problem& problem_;
  std::unique_ptr<Stepper> stepper_;
};

}  // namespace steadfast
