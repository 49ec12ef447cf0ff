#include "solve/continuation/predictor.hpp"

#include "discrete/functionals/forces.hpp"
#include "discrete/state/admissible.hpp"

namespace steadfast {

double value_of(const FlowDefinition& setup, Parameter parameter) {
  if (parameter == Parameter::alpha) return setup.flow.alpha;
  return (parameter == Parameter::mach ? setup.flow.mach : setup.flow.reynolds).value_or(1);
}

FlowDefinition with_value(FlowDefinition setup, Parameter parameter, double value) {
  if (parameter == Parameter::alpha) setup.flow.alpha = value;
  if (parameter == Parameter::mach) setup.flow.mach = value;
  if (parameter == Parameter::reynolds) setup.flow.reynolds = value;
  return setup;
}

double difference_step(const FlowDefinition& setup, Parameter parameter) {
  return parameter == Parameter::alpha ? 1e-4 : 1e-5 * value_of(setup, parameter);
}

void move_along(Problem& problem, Vec direction, double distance) {
  const OwnedVec correction = copy_of(direction);
  check(VecScale(correction, -distance));
  limit_correction(problem.residual, problem.state, correction);
  check(VecAYPX(correction, -1, problem.state));
  if (is_physical(problem.residual, correction)) check(VecCopy(correction, problem.state));
}

Tangent::Tangent(Problem& problem)
    : problem_(problem),
      jacobian_(
          problem,
          {.prefix = "tangent_", .krylov_vectors = 100, .most_iterations = 600, .least_progress = 0.5, .slack = 100}),
      direction_(problem.layout.make_vector()) {}

Forces Tangent::solve(Parameter parameter, double tolerance) {
  Residual& residual = problem_.residual;
  const FlowDefinition setup = residual.equations().definition();
  const double h = difference_step(setup, parameter);
  const auto shift = [&](double sign) {
    residual.set_flow(with_value(setup, parameter, value_of(setup, parameter) + sign * h));
  };
  const OwnedVec source = problem_.layout.make_vector();
  const OwnedVec scratch = problem_.layout.make_vector();
  shift(-1);
  problem_.evaluate(problem_.state, source);
  shift(1);
  problem_.evaluate(problem_.state, scratch);
  check(VecAXPBY(source, -0.5 / h, 0.5 / h, scratch));
  residual.set_flow(setup);

  if (std::exchange(parameter_, parameter) != parameter || !accurate_) check(VecZeroEntries(direction_));
  jacobian_.update(residual.is_closed() ? 1e-9 : 0);
  accurate_ = jacobian_.refine(source, direction_, tolerance);
  problem_.work.linear_iterations += jacobian_.system().new_iterations();

  Forces slope;
  for (const double sign : {1, -1}) {
    shift(sign);
    check(VecWAXPY(scratch, sign * h, direction_, problem_.state));
    slope.add(forces_of(residual, scratch), sign / (2 * h));
  }
  residual.set_flow(setup);
  return slope;
}

}  // namespace steadfast
