#include "analysis/tangent.hpp"

#include "discrete/loads/forces.hpp"
#include "discrete/state/admissible.hpp"

namespace steadfast {
namespace {

constexpr const char* prefix = "tangent_";
constexpr int krylov_vectors = 100;
constexpr int most_iterations = 600;
/// By which the true residual may miss the tolerance.
constexpr double slack = 100;

Forces difference(const Forces& high, const Forces& low, double span) {
  const auto of = [&](double Forces::*force) { return (high.*force - low.*force) / span; };
  return {of(&Forces::cl), of(&Forces::cd), of(&Forces::cd_pressure), of(&Forces::cd_viscous), of(&Forces::cm)};
}

}  // namespace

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

Tangent::Tangent(Problem& problem) : problem_(problem), direction_(problem.layout.make_vector()) {
  check(KSPCreate(problem.layout.comm, ksp_.out()));
  check(KSPSetOptionsPrefix(ksp_, prefix));
  system_.emplace(problem, ksp_, LinearPlan{.most_iterations = krylov_vectors});
  check(KSPSetTolerances(ksp_, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_MAX_REAL, most_iterations));
  check(KSPSetFromOptions(ksp_));
  system_->finish_setup();
  // Some other types spoil a first guess when they are preconditioned from the right.
  if (is_type(KSP(ksp_), KSPGMRES, KSPFGMRES)) check(KSPSetInitialGuessNonzero(ksp_, PETSC_TRUE));
  check(KSPSetOperators(ksp_, system_->product(), system_->preconditioner_matrix()));
}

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
  check(VecSet(system_->mass(), residual.is_closed() ? 1e-9 : 0));
  system_->linearise(problem_.state, true);
  system_->aim_at(tolerance);
  // A KSP may measure another residual, or none, and the round-off of a preconditioner in single precision escapes the
  // estimate of GMRES. A second solve starts from the true residual.
  const double allowed = slack * real_option(prefix, "-ksp_rtol", tolerance) * norm_of(source);
  accurate_ = false;
  for (int solves = query(KSPGetInitialGuessNonzero, ksp_) == PETSC_TRUE ? 2 : 1; solves > 0 && !accurate_; --solves) {
    check(KSPSolve(ksp_, source, direction_));
    problem_.work.linear_iterations += system_->new_iterations();
    if (system_->has_failed()) break;
    check(MatResidual(system_->product(), source, direction_, scratch));
    accurate_ = norm_of(scratch) <= allowed;
  }

  const auto forces_at = [&](double sign) {
    shift(sign);
    check(VecWAXPY(scratch, sign * h, direction_, problem_.state));
    return forces_of(residual, scratch);
  };
  const Forces high = forces_at(1);
  const Forces slope = difference(high, forces_at(-1), 2 * h);
  residual.set_flow(setup);
  return slope;
}

}  // namespace steadfast
