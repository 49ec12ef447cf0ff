
#include "solve/implicit/linear_system.hpp"

#include <algorithm>

#include "core/collective.hpp"
#include "core/error.hpp"
#include "core/petsc_releases.hpp"
#include "linear/callback.hpp"
#include "linear/preconditioner.hpp"
#include "linear/restarts.hpp"
#include "solve/continuation/families.hpp"
#include "solve/implicit/direct_solver.hpp"

namespace steadfast {
namespace {

/// In a closed domain dR/dQ is singular, since the level of pressure is free. This much of V/dt keeps the mean of
/// the correction at zero, and is too little to slow Newton's method.
constexpr double least_closed_mass = 1e-10;

/// From the right, a Krylov method measures the true residual. The types named here can all work so.
void precondition_from_right(KSP ksp, const std::string& prefix) {
  if (!is_type(ksp, KSPGMRES, KSPFGMRES, KSPLGMRES, KSPDGMRES, KSPPGMRES, KSPBCGS, KSPTFQMR, KSPQMRCGS, KSPCGS)) return;
  if (has_option(prefix, "-ksp_pc_side") || has_option(prefix, "-ksp_norm_type")) return;
  check(KSPSetPCSide(ksp, PC_RIGHT));
  check(KSPSetNormType(ksp, KSP_NORM_UNPRECONDITIONED));
}

SubdomainSolver subdomain_solver_of(PC pc, const std::string& prefix) {
  if (!is_type(pc, PCASM, PCGASM, PCBJACOBI)) return SubdomainSolver::none;
  const std::string inner = name_option(prefix, "-sub_pc_type");
  return inner == "bandlu" ? SubdomainSolver::band : inner == PCLU ? SubdomainSolver::sparse : SubdomainSolver::none;
}

/// A given mass flow ties all the faces of an outlet together, which the colours do not know.
void require_local_coupling(const Layout& layout, const std::string& prefix) {
  const auto has_mass_flow = [](const Segment& segment) { return segment.values.mass_flow.has_value(); };
  if (std::ranges::none_of(layout.segments, has_mass_flow) || has_option(prefix, "-snes_mf_operator")) return;
  throw InputError("{}: with a given mass flow, coloured differences serve only to precondition; add {}",
                   prefixed(prefix, "-snes_fd_color"), prefixed(prefix, "-snes_mf_operator"));
}

/// Only a type without a linear solver may have a nonlinear preconditioner.
SNES linearising_part_of(SNES snes) {
  return has_option(prefix_of(snes), "-npc_snes_type") ? query(SNESGetNPC, snes) : snes;
}

/// PETSc's function that differences the Jacobian, if the user has chosen one.
auto users_differences(SNES snes) {
  decltype(&SNESComputeJacobianDefault) function = nullptr;
  check(SNESGetJacobian(snes, nullptr, nullptr, &function, nullptr));
  return function == SNESComputeJacobianDefault || function == SNESComputeJacobianDefaultColor ? function : nullptr;
}

}  // namespace

LinearSystem::LinearSystem(Problem& problem, KSP ksp, LinearPlan plan)
    : problem_(problem),
      dm_(problem.residual),
      ksp_(ksp),
      prefix_(prefix_of(ksp)),
      plan_(std::move(plan)),
      mass_(problem.layout.make_vector()),
      stencil_(problem.residual) {
  adapt_to_pc(plan_, prefix_, problem.equations());
  // In thin cells the sound across them dwarfs the flow along them, which only viscosity would keep above round-off.
  if (is_inviscid_on_thin_cells(problem)) plan_.options.emplace_back("pc_linemg_halved", "false");
  restart_ = plan_.first_restart > 0 ? plan_.first_restart : plan_.most_iterations;
  presets_.emplace(prefix_, plan_.options);
  make_product();
  register_preconditioners();
  check(set_passive_dm(ksp, dm_));
  check(KSPSetType(ksp, plan_.ksp));
  check(PCSetType(query(KSPGetPC, ksp), plan_.pc));
  check(KSPSetTolerances(ksp, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT, plan_.most_iterations));
  check(KSPGMRESSetRestart(ksp, restart_));
}

LinearSystem::LinearSystem(Problem& problem, SNES snes, LinearPlan plan)
    : LinearSystem(problem, query(SNESGetKSP, linearising_part_of(snes)), std::move(plan)) {
  snes_ = linearising_part_of(snes);
  check(SNESSetDM(snes, dm_));
  if (flag_option(prefix_, "-snes_mf", false)) check(PCSetType(query(KSPGetPC, ksp_), PCNONE));
  if (snes_ != snes && flag_option(prefix_of(snes), "-snes_mf_operator", false))
    check(SNESSetUseMatrixFree(snes_, PETSC_TRUE, PETSC_FALSE));
}

void LinearSystem::make_product() {
  const Layout& layout = problem_.layout;
  const int size = layout.owned_cells * layout.unknowns;
  check(MatCreateShell(layout.comm, size, size, PETSC_DETERMINE, PETSC_DETERMINE, this, product_.out()));
  check(MatSetBlockSize(product_, layout.unknowns));
  check(set_product(product_, MATOP_MULT, [](Mat shell, Vec x, Vec y) {
    return guarded([&] {
      const LinearSystem& self = owner_of<LinearSystem>(MatShellGetContext, shell);
      const Residual& residual = self.problem_.residual;
      if (self.is_rough_) {
        residual.single_jacobian_times(self.state_, self.diagonal_, x, y);
      } else {
        residual.jacobian_times(self.state_, self.diagonal_, x, y);
      }
      if (const std::optional<Steering>& steering = self.problem_.steering)
        check(VecAXPY(y, dot(steering->gain, x), steering->slope));
      if (self.row_scales_ != nullptr) check(VecPointwiseMult(y, y, self.row_scales_));
    });
  }));
  check(set_product(product_, MATOP_MULT_TRANSPOSE, [](Mat shell, Vec x, Vec y) {
    return guarded([&] {
      LinearSystem& self = owner_of<LinearSystem>(MatShellGetContext, shell);
      const OwnedVec scaled = self.row_scales_ != nullptr ? duplicate(x) : OwnedVec();
      if (self.row_scales_ != nullptr) check(VecPointwiseMult(scaled, x, self.row_scales_));
      self.transposed().times(self.state_, self.diagonal_, scaled != nullptr ? scaled : x, y, self.is_rough_);
    });
  }));
}

TransposedJacobian& LinearSystem::transposed() {
  if (!transposed_) transposed_.emplace(problem_.residual);
  return *transposed_;
}

void LinearSystem::finish_setup() {
  PC pc = query(KSPGetPC, ksp_);
  // A trust region watches the solution grow, which from the right only GMRES can show.
  if (snes_ == nullptr || !is_type(snes_, SNESNEWTONTR, SNESNEWTONTRDC) || is_type(ksp_, KSPGMRES, KSPFGMRES))
    precondition_from_right(ksp_, prefix_);
  keeps_preconditioner_ = flag_option(prefix_, "-ksp_reuse_preconditioner", false);
  const bool adapts_tolerance = snes_ != nullptr && query(SNESKSPGetUseEW, snes_) == PETSC_TRUE;
  has_users_tolerance_ = adapts_tolerance || has_option(prefix_, "-ksp_rtol");
  if (!adapts_tolerance) restart_after_breakdowns(ksp_);  // both need the KSP's one hook
  if (size_of(problem_.layout.comm) > 1) share_ilu_among_ranks(pc, plan_.options);
  const bool is_lu = prepare_lu();
  if (snes_ != nullptr) differences_ = users_differences(snes_);
  if (differences_ == SNESComputeJacobianDefaultColor) require_local_coupling(problem_.layout, prefix_);
  if (differences_ != nullptr || !(reads_stencil(query(PCGetType, pc)) || is_unpreconditioned())) store_matrix(is_lu);
  // An exact factorisation gains many digits whatever the tolerance, and a short recurrence magnifies round-off.
  if (is_lu || exact_ || has_users_tolerance_ || !is_type(ksp_, KSPGMRES, KSPFGMRES) ||
      has_option(prefix_, "-snes_test_jacobian"))
    plan_.may_round = false;
  stencil_.attach_to(preconditioner_matrix());
  // The newer releases of PETSc hand nothing down to a nonlinear preconditioner that has its DM.
  if (snes_ != nullptr) check(SNESSetJacobian(snes_, product(), preconditioner_matrix(), nullptr, nullptr));
  presets_.reset();
}

void LinearSystem::store_matrix(bool is_lu) {
  PC pc = query(KSPGetPC, ksp_);
  if (differences_ == nullptr) {
    const bool is_exact =
        plan_.matrix == PreconditionerMatrix::automatic ? is_lu : plan_.matrix == PreconditionerMatrix::exact;
    if (is_exact) exact_.emplace(problem_.residual);
    if (!is_exact) dm_.use_compact_pattern();
  }
  check(DMSetMatType(dm_, matrix_type_for(pc).c_str()));
  check(DMCreateMatrix(dm_, matrix_.out()));
  require_factorisation(pc, matrix_);
}

/// Returns whether the preconditioner is an LU, of the whole grid or of its pieces.
bool LinearSystem::prepare_lu() {
  const Layout& layout = problem_.layout;
  PC pc = query(KSPGetPC, ksp_);
  if (const SubdomainSolver pieces = subdomain_solver_of(pc, prefix_); pieces != SubdomainSolver::none) {
    const bool one_a_rank =
        !has_any_option(prefix_, "-pc_asm_blocks -pc_asm_local_blocks -pc_bjacobi_blocks -pc_bjacobi_local_blocks");
    if (one_a_rank)
      require_memory(problem_, "the sub-domain LU", subdomain_cost(problem_.residual, pieces), layout.comm);
    return true;
  }
  const bool is_band = is_type(pc, "bandlu");
  if (!is_band && !is_type(pc, PCLU)) return false;
  if (!is_band && !has_option(prefix_, "-pc_factor_mat_solver_type")) prefer_mumps(pc);
  plan_.options.push_back(mumps_ordering(problem_.settings.newton.ordering));
  const FactorCost cost = is_band ? band_cost(problem_.residual) : sparse_cost(problem_.residual);
  require_memory(problem_, is_band ? "the banded LU" : "the sparse LU", cost, is_band ? PETSC_COMM_SELF : layout.comm);
  refresh_cost_ = refresh_in_iterations(layout, cost);
  return true;
}

bool LinearSystem::only_preconditions() const { return is_type(ksp_, KSPPREONLY, "none"); }

bool LinearSystem::is_unpreconditioned() const { return is_type(query(KSPGetPC, ksp_), PCNONE); }

int LinearSystem::new_iterations() {
  const PetscInt total = query(KSPGetTotalIterations, ksp_);
  return static_cast<int>(total - std::exchange(counted_iterations_, total));
}

std::optional<double> LinearSystem::true_residual() const {
  if (query(KSPGetNormType, ksp_) != KSP_NORM_UNPRECONDITIONED) return std::nullopt;
  return query(KSPGetResidualNorm, ksp_);
}

void LinearSystem::learn_from_last_solve() {
  const KSPConvergedReason reason = query(KSPGetConvergedReason, ksp_);
  // A product that overflows in single precision will do so again.
  if (is_rough_ && reason == KSP_DIVERGED_NANORINF) plan_.may_round = false;
  if (reason != KSP_DIVERGED_ITS) return;
  if (!plan_.after_long_solve.empty()) {
    const PresetOptions presets(prefix_, std::exchange(plan_.after_long_solve, {}));
    check(PCSetFromOptions(query(KSPGetPC, ksp_)));
  }
  if (restart_ == plan_.most_iterations || has_option(prefix_, "-ksp_gmres_restart")) return;
  restart_ = std::min(2 * restart_, plan_.most_iterations);
  check(KSPGMRESSetRestart(ksp_, restart_));
}

void LinearSystem::aim_at(double tolerance) {
  learn_from_last_solve();
  is_rough_ = plan_.may_round && tolerance >= least_rough_tolerance && problem_.residual.suits_single_precision();
  if (!has_users_tolerance_) check(KSPSetTolerances(ksp_, tolerance, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT));
}

void LinearSystem::linearise(Vec state, bool refresh) {
  if (std::exchange(state_, state) != nullptr && keeps_preconditioner_) refresh = false;
  if (problem_.residual.is_closed()) {
    for (double& entry : Writing(mass_)) entry = std::max(entry, least_closed_mass);
  }
  diagonal_ = mass_;
  if (problem_.shift != nullptr) {
    if (shifted_mass_ == nullptr) shifted_mass_ = duplicate(mass_);
    check(VecWAXPY(shifted_mass_, 1, mass_, problem_.shift));
    diagonal_ = shifted_mass_;
  }
  Mat applied = product();
  if (snes_ != nullptr) check(SNESGetJacobian(snes_, &applied, nullptr, nullptr, nullptr));
  if (applied != product()) finish_assembly(applied);  // under -snes_mf_operator, it then takes the new state
  if (!refresh && differences_ == nullptr) return;
  ++problem_.work.jacobians;
  if (refresh_cost_ > 0) ++problem_.work.factorizations;
  stencil_.set_point(state, diagonal_);
  if (matrix_ == nullptr) return finish_assembly(product_);  // which tells PETSc that it has changed

  const PresetOptions presets(prefix_, plan_.options);  // MUMPS and the inner solvers read their options only now
  if (differences_ != nullptr) {
    check(differences_(snes_, state, matrix_, matrix_, nullptr));
  } else if (exact_) {
    exact_->assemble(state, diagonal_, matrix_);
  } else {
    stencil_.assemble(matrix_, positive_option(prefix_, "-pc_matrix_cfl", HUGE_VAL));
  }
  set_up_factors(ksp_, applied, matrix_);
}

}  // namespace steadfast
