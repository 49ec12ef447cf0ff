#include "analysis/adjoint.hpp"

#include "analysis/tangent.hpp"
#include "discrete/sensitivity/sensitivity.hpp"

namespace steadfast {
namespace {

constexpr const char* prefix = "adjoint_";
constexpr int krylov_vectors = 150;
constexpr int most_iterations = 1500;
constexpr double tolerance = 1e-8;
/// By which the true residual may miss the tolerance.
constexpr double slack = 10;

double slope_by(Lagrangian& lagrangian, Parameter parameter) {
  const FlowDefinition setup = lagrangian.residual().equations().definition();
  const double step = difference_step(setup, parameter);
  const auto shift = [&](double sign) {
    lagrangian.residual().set_flow(sign == 0 ? setup
                                             : with_value(setup, parameter, value_of(setup, parameter) + sign * step));
  };
  return lagrangian.change(shift) / step;
}

}  // namespace

Adjoint::Adjoint(Problem& problem) : problem_(problem) {
  check(KSPCreate(problem.layout.comm, ksp_.out()));
  check(KSPSetOptionsPrefix(ksp_, prefix));
  system_.emplace(problem, ksp_, LinearPlan{.ksp = KSPFGMRES, .most_iterations = krylov_vectors});
  check(KSPSetTolerances(ksp_, tolerance, PETSC_DEFAULT, PETSC_MAX_REAL, most_iterations));
  check(KSPSetFromOptions(ksp_));
  system_->finish_setup();
  check(KSPSetOperators(ksp_, system_->product(), system_->preconditioner_matrix()));
}

void Adjoint::linearise() {
  check(VecZeroEntries(system_->mass()));
  system_->linearise(problem_.state, true);
  check(KSPSetUp(ksp_));
  // The load on a wall face is a part of its cell's residual, so the Jacobian's colours serve it too.
  force_slopes_.clear();
  system_->transposed().assemble(problem_.state, system_->mass(), [&](const auto& seed_of) {
    for (const auto& [cell, slopes] : force_slopes_by_face(problem_.residual, problem_.state)) {
      if (const PetscInt unknown = seed_of(cell); unknown >= 0) force_slopes_.emplace_back(unknown, slopes);
    }
  });
}

bool Adjoint::solve(Vec source, Vec adjoint) {
  check(KSPSolveTranspose(ksp_, source, adjoint));
  const OwnedVec defect = duplicate(source);
  check(MatMultTranspose(system_->product(), adjoint, defect));
  check(VecAXPY(defect, -1, source));
  return norm_of(defect) <= slack * real_option(prefix, "-ksp_rtol", tolerance) * norm_of(source);
}

std::optional<ForceGradient> Adjoint::gradient(Coefficient coefficient, const Domain& domain) {
  const OwnedVec source = problem_.layout.make_vector();
  for (const auto& [unknown, slopes] : force_slopes_)
    check(VecSetValue(source, unknown, slopes.*coefficient, ADD_VALUES));
  check(VecAssemblyBegin(source));
  check(VecAssemblyEnd(source));
  const OwnedVec adjoint = problem_.layout.make_vector();
  if (!solve(source, adjoint)) return std::nullopt;

  const FlowEquations& equations = problem_.equations();
  Lagrangian lagrangian(problem_.residual, problem_.state, coefficient, adjoint);
  ForceGradient gradient{forces_of(problem_.residual, problem_.state).*coefficient};
  if (!domain.is_axisymmetric) gradient.alpha = slope_by(lagrangian, Parameter::alpha);
  if (equations.is_gas()) gradient.mach = slope_by(lagrangian, Parameter::mach);
  if (equations.model()->viscous) gradient.reynolds = slope_by(lagrangian, Parameter::reynolds);
  gradient.nodes = slopes_by_nodes(lagrangian, domain);
  gradient.iterations = system_->new_iterations();
  return gradient;
}

}  // namespace steadfast
