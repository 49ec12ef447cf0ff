#pragma once

#include "solve/implicit/linearisation.hpp"

namespace steadfast {

double value_of(const FlowDefinition& setup, Parameter parameter);
FlowDefinition with_value(FlowDefinition setup, Parameter parameter, double value);
/// The step of the central differences in the parameter alone, whose error is then near 1e-9 of the result.
double difference_step(const FlowDefinition& setup, Parameter parameter);

/// Adds `distance` times `direction` to the state, as far as each cell stays physical.
void move_along(Problem& problem, Vec direction, double distance);

/// How a solution changes with a parameter p: dR/dQ t = -dR/dp. Its PETSc options start with -tangent_.
class Tangent {
 public:
  explicit Tangent(Problem& problem);

  /// At the problem's present state, to a relative tolerance. The last tangent, if of the same parameter, is the
  /// first guess. Returns the derivative of the forces.
  Forces solve(Parameter parameter, double tolerance);

  /// dQ/dp, as last solved.
  Vec direction() const { return direction_; }

  /// Whether the last solve met its tolerance.
  bool is_accurate() const { return accurate_; }

 private:
  Problem& problem_;
  Linearisation jacobian_;
  OwnedVec direction_;
  std::optional<Parameter> parameter_;
  bool accurate_ = false;
};

}  // namespace steadfast
