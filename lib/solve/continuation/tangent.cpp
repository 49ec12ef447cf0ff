#include "solve/continuation/tangent.hpp"

#include "discrete/functionals/forces.hpp"
#include "discrete/state/admissible.hpp"

namespace steadfast {
namespace {

constexpr const char* prefix = "tangent_";
constexpr int krylov_vectors = 100;
constexpr int most_iterations = 600;
/// By which the true residual may miss the tolerance: at once, and when a further solve leaves over half of it.
constexpr double near_enough = 3, slack = 100;
constexpr double least_progress = 0.5;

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
  check(KSPSetOperators(ksp_, system_->product(), system_->preconditioner_matrix()));
}

/// A KSP may measure another residual, or none, and the round-off of single precision escapes the estimate of GMRES. So
/// each solve corrects the tangent for what is left of the true residual.
bool Tangent::refine(Vec source, double tolerance) {
  const double wanted = tolerance * norm_of(source);
  const OwnedVec defect = duplicate(source);
  const OwnedVec correction = duplicate(source);
  for (double before = HUGE_VAL;;) {
    problem_.residual.jacobian_times(problem_.state, system_->mass(), direction_, defect);
    check(VecAYPX(defect, -1, source));
    const double left = norm_of(defect);
    if (left <= near_enough * wanted || !(left < least_progress * before)) return left <= slack * wanted;
    before = left;
    system_->aim_at(std::max(wanted / left, LinearSystem::least_rough_tolerance));
    check(VecZeroEntries(correction));
    check(KSPSolve(ksp_, defect, correction));
    problem_.work.linear_iterations += system_->new_iterations();
    if (system_->has_failed()) return false;
    check(VecAXPY(direction_, 1, correction));
  }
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
  accurate_ = refine(source, real_option(prefix, "-ksp_rtol", tolerance));

  const auto forces_at = [&](double sign) {
    shift(sign);
    check(VecWAXPY(scratch, sign * h, direction_, problem_.state));
    return forces_of(residual, scratch);
  };
  Forces slope;
  for (const double sign : {1, -1}) slope.add(forces_at(sign), sign / (2 * h));
  residual.set_flow(setup);
  return slope;
}

}  // namespace steadfast
