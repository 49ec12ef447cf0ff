#include "analysis/stability/resolvent.hpp"

#include <fmt/format.h>

#include "core/petsc_releases.hpp"
#include "linear/callback.hpp"
#include "solve/implicit/direct_solver.hpp"

namespace steadfast {
namespace {

/// In a closed domain nothing else would set the level of an incompressible pressure.
constexpr double closed_leak = 1e-10;

}  // namespace

Resolvent::Resolvent(Problem& problem, double unit)
    : problem_(problem),
      residual_(problem.layout, problem.geometry, problem.equations().definition(), true),
      jacobian_(residual_),
      mass_(problem.layout.make_vector()),
      scratch_(duplicate(mass_)) {
  const Layout& layout = problem.layout;
  require_memory(problem, "the stability analysis", sparse_cost(residual_), layout.comm);
  check(VecAXPY(mass_, 1 / unit, residual_.capacity()));
  sparse_ = make_matrix(layout, jacobian_.pattern());

  check(KSPCreate(layout.comm, ksp_.out()));
  check(KSPSetOptionsPrefix(ksp_, stability_prefix));
  check(KSPSetType(ksp_, KSPPREONLY));
  check(PCSetType(query(KSPGetPC, ksp_), PCLU));
  prefer_mumps(query(KSPGetPC, ksp_));
  check(KSPSetTolerances(ksp_, 1e-12, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT));
  check(KSPSetFromOptions(ksp_));

  const int size = layout.owned_cells * layout.unknowns;
  check(MatCreateShell(layout.comm, size, size, PETSC_DETERMINE, PETSC_DETERMINE, this, shell_.out()));
  check(set_product(shell_, MATOP_MULT, [](Mat shell, Vec x, Vec y) {
    return guarded([&] {
      const Resolvent& self = owner_of<Resolvent>(MatShellGetContext, shell);
      check(VecPointwiseMult(self.scratch_, self.mass_, x));
      self.solve(self.scratch_, y, self.corrections_.size());
    });
  }));
}

void Resolvent::factor(double shift) {
  shift_ = shift;
  residual_.set_flow(problem_.equations().definition());
  check(VecAXPBY(scratch_, shift, 0, mass_));
  if (residual_.is_closed() && !residual_.equations().is_gas()) check(VecStrideSet(scratch_, 0, closed_leak));
  jacobian_.assemble(problem_.state, scratch_, sparse_);
  const PresetOptions presets(stability_prefix, {mumps_ordering(problem_.settings.newton.ordering)});
  set_up_factors(ksp_, sparse_, sparse_);

  // The formula of Sherman and Morrison.
  corrections_ = dense_part_of(residual_, problem_.state);
  for (std::size_t k = 0; k < corrections_.size(); ++k) {
    Dyad& dyad = corrections_[k];
    solve(copy_of(dyad.column), dyad.column, k);
    check(VecScale(dyad.column, -1 / (1 + dot(dyad.row, dyad.column))));
  }
}

/// With so many of the corrections.
void Resolvent::solve(Vec right_side, Vec solution, std::size_t dyads) const {
  check(KSPSolve(ksp_, right_side, solution));
  if (const KSPConvergedReason reason = query(KSPGetConvergedReason, ksp_); reason < 0)
    throw std::runtime_error(
        fmt::format("the linear solver of the stability analysis failed with {}", KSPConvergedReasons[reason]));
  for (std::size_t k = 0; k < dyads; ++k)
    check(VecAXPY(solution, dot(corrections_[k].row, solution), corrections_[k].column));
}

}  // namespace steadfast
