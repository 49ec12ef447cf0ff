#include "solve/linear_system.hpp"

#include "linear/preconditioner.hpp"

namespace steadfast {
namespace {

/// A matrix with the layout of the grid's vectors and no entries of its own.
OwnedMat make_shell(const Discretization& grid, void* context) {
  const int size = grid.box().size() * grid.unknowns();
  OwnedMat shell;
  check(MatCreateShell(grid.comm(), size, size, PETSC_DETERMINE, PETSC_DETERMINE, context, shell.out()));
  return shell;
}

PC preconditioner_of(KSP ksp) {
  PC pc = nullptr;
  check(KSPGetPC(ksp, &pc));
  return pc;
}

}  // namespace

LinearSystem::LinearSystem(Problem& problem, KSP ksp, LinearPlan plan)
    : problem_(problem),
      ksp_(ksp),
      plan_(std::move(plan)),
      mass_(problem.grid.make_vector()),
      stencil_(problem.grid),
      product_(make_shell(problem.grid, this)) {
  PetscErrorCode (*multiply)(Mat, Vec, Vec) = [](Mat shell, Vec x, Vec y) {
    return guarded([&] {
      LinearSystem* self = nullptr;
      check(MatShellGetContext(shell, &self));
      self->problem_.grid.jacobian_times(self->state_, self->mass_, x, y);
    });
  };
  check(MatShellSetOperation(product_, MATOP_MULT, reinterpret_cast<void (*)()>(multiply)));
  register_preconditioners();
  const char* prefix = nullptr;
  check(KSPGetOptionsPrefix(ksp_, &prefix));
  presets_.emplace(prefix != nullptr ? prefix : "", plan_.options);
  check(KSPSetType(ksp, plan_.ksp));
  check(PCSetType(preconditioner_of(ksp), plan_.pc));
  if (std::string_view(plan_.pc) == PCLU) check(PCFactorSetMatSolverType(preconditioner_of(ksp), MATSOLVERMUMPS));
  check(KSPSetTolerances(ksp, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT, plan_.most_iterations));
  check(KSPGMRESSetRestart(ksp, plan_.most_iterations));
}

void LinearSystem::finish_setup() {
  presets_.reset();
  // From the right, a Krylov method measures the true residual. The types named here can all work so.
  PetscBool can_work_from_right = PETSC_FALSE;
  check(PetscObjectTypeCompareAny(reinterpret_cast<PetscObject>(ksp_), &can_work_from_right, KSPGMRES, KSPLGMRES,
                                  KSPDGMRES, KSPPGMRES, KSPBCGS, KSPTFQMR, KSPCGS, ""));
  const char* prefix = nullptr;
  check(KSPGetOptionsPrefix(ksp_, &prefix));
  if (can_work_from_right && !has_option(prefix, "-ksp_pc_side") && !has_option(prefix, "-ksp_norm_type")) {
    check(KSPSetPCSide(ksp_, PC_RIGHT));
    check(KSPSetNormType(ksp_, KSP_NORM_UNPRECONDITIONED));
  }

  PCType chosen = nullptr;
  check(PCGetType(preconditioner_of(ksp_), &chosen));
  const std::string type = chosen;
  assembled_ = !reads_stencil(type) && type != PCNONE;
  direct_ = type == PCLU && plan_.matrix != PreconditionerMatrix::first_order;
  if (direct_ || (assembled_ && plan_.matrix == PreconditionerMatrix::exact)) exact_.emplace(problem_.grid);
  const Discretization& grid = problem_.grid;
  matrix_ =
      !assembled_ ? make_shell(grid, this) : make_matrix(grid, exact_ ? exact_->pattern() : pattern_of(grid, true));
  stencil_.attach_to(matrix_);
}

bool LinearSystem::only_preconditions() const {
  KSPType type = nullptr;
  check(KSPGetType(ksp_, &type));
  return std::string_view(type) == KSPPREONLY;
}

void LinearSystem::linearise(Vec state, bool refresh) {
  state_ = state;
  if (!refresh) return;
  ++problem_.work.jacobians;
  if (direct_) ++problem_.work.factorizations;
  stencil_.set_point(state, mass_);
  if (exact_) return exact_->assemble(state, mass_, matrix_);
  if (assembled_) return stencil_.assemble(matrix_);
  check(MatAssemblyBegin(matrix_, MAT_FINAL_ASSEMBLY));
  check(MatAssemblyEnd(matrix_, MAT_FINAL_ASSEMBLY));
}

}  // namespace steadfast
