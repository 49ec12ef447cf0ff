#include "analysis/adjoint.hpp"

#include <algorithm>

#include "discrete/state/flow_field.hpp"
#include "solve/continuation/families.hpp"

namespace steadfast {
namespace {

constexpr double gradient_tolerance = 1e-7;

/// A slow gas needs a longer step, since the round-off of its pressure is large beside its dynamic pressure.
double mach_step(double mach) { return mach * std::clamp(1e-6 / square(mach), 1e-5, 2e-3); }

/// The state is scaled with the Mach number, as in a restart. An error of the adjoint then multiplies only the small
/// rest of the flow's change.
double slope_by(Parameter parameter, Lagrangian& lagrangian, const Problem& problem) {
  const FlowDefinition& setup = problem.equations().definition();
  const FlowField field = parameter == Parameter::mach ? field_of(problem.residual, problem.state) : FlowField();
  const double step =
      parameter == Parameter::mach ? mach_step(value_of(setup, parameter)) : difference_step(setup, parameter);
  Residual& residual = lagrangian.residual();
  const auto shift = [&](double sign) {
    residual.set_flow(with_value(setup, parameter, value_of(setup, parameter) + sign * step));
    if (sign != 0 && parameter == Parameter::mach) return set_state(residual, field, setup.flow, lagrangian.state());
    check(VecCopy(problem.state, lagrangian.state()));
  };
  return lagrangian.change(shift) / step;
}

}  // namespace

Adjoint::Adjoint(Problem& problem)
    : problem_(problem),
      jacobian_(problem, {.prefix = "adjoint_",
                          .is_transposed = true,
                          .krylov_vectors = 150,
                          .most_iterations = 1500,
                          .least_progress = 0.2}) {}

void Adjoint::linearise() {
  jacobian_.update(0);
  // The load on a wall face is a part of its cell's residual, so the Jacobian's colours serve it too.
  force_slopes_.clear();
  jacobian_.system().transposed().assemble(problem_.state, jacobian_.system().mass(), [&](const auto& seed_of) {
    for (const auto& [cell, slopes] : force_slopes_by_face(problem_.residual, problem_.state)) {
      if (const PetscInt unknown = seed_of(cell); unknown >= 0) force_slopes_.emplace_back(unknown, slopes);
    }
  });
}

OwnedVec Adjoint::solve(const Functional& functional, double tolerance) {
  const OwnedVec source = problem_.layout.make_vector();
  for (const auto& [unknown, slopes] : force_slopes_)
    check(VecSetValue(source, unknown, slopes[functional], ADD_VALUES));
  check(VecAssemblyBegin(source));
  check(VecAssemblyEnd(source));
  OwnedVec adjoint = problem_.layout.make_vector();
  if (!jacobian_.refine(source, adjoint, tolerance)) return {};
  return adjoint;
}

std::optional<ForceGradient> Adjoint::gradient(const Functional& functional, const Domain& domain) {
  const OwnedVec adjoint = solve(functional, gradient_tolerance);
  if (adjoint == nullptr) return std::nullopt;

  const FlowEquations& equations = problem_.equations();
  Lagrangian lagrangian(problem_.residual, problem_.state, functional, adjoint);
  ForceGradient gradient{forces_of(problem_.residual, problem_.state)[functional]};
  if (!domain.is_axisymmetric) gradient.alpha = slope_by(Parameter::alpha, lagrangian, problem_);
  if (equations.is_gas()) gradient.mach = slope_by(Parameter::mach, lagrangian, problem_);
  if (equations.model()->viscous) gradient.reynolds = slope_by(Parameter::reynolds, lagrangian, problem_);
  gradient.nodes = slopes_by_nodes(lagrangian, domain);
  gradient.iterations = jacobian_.system().new_iterations();
  return gradient;
}

}  // namespace steadfast
