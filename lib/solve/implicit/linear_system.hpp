#pragma once

#include <petscsnes.h>

#include "core/petsc_options.hpp"
#include "linear/solver_dm.hpp"
#include "linear/stencil_operator.hpp"
#include "solve/problem.hpp"

namespace steadfast {

/// A method's preset for the linear solver. The user's PETSc options come after it.
struct LinearPlan {
  KSPType ksp = KSPGMRES;
  PCType pc = "linemg";
  int most_iterations = 40;
  PreconditionerMatrix matrix = PreconditionerMatrix::automatic;
  Presets options{};
  /// Unless 0, GMRES keeps only this many vectors, and twice as many after each solve that runs out of iterations.
  int first_restart = 0;
  bool may_round = true;       ///< a solve that seeks few digits may multiply in single precision
  Presets after_long_solve{};  ///< options that the preconditioner takes once a solve has run out of iterations
};

/// V/dt + dR/dQ for a KSP: as an operator that applies the exact Jacobian without storing it, and as the matrix
/// that the chosen preconditioner needs.
class LinearSystem {
 public:
  /// Attaches the DM and applies the preset. The caller then lets PETSc read its options, and calls `finish_setup`.
  /// Both throw InputError for options that cannot be honoured, such as an LU that does not fit in memory.
  LinearSystem(Problem& problem, KSP ksp, LinearPlan plan);
  /// For the KSP of a SNES, or of its nonlinear preconditioner. If the user has that SNES difference its function, the
  /// function must include V/dt.
  LinearSystem(Problem& problem, SNES snes, LinearPlan plan);
  void finish_setup();

  DM dm() const { return dm_; }
  /// It has a transpose, which is assembled when it is first needed.
  Mat product() const { return differences_ != nullptr ? matrix_ : product_; }
  TransposedJacobian& transposed();
  Mat preconditioner_matrix() const { return matrix_ != nullptr ? matrix_ : product_; }

  /// V/dt over the perimeter, for each unknown.
  Vec mass() const { return mass_; }

  /// Linearises at a state, which must stay unchanged during the solve. Unless `refresh`, the old factors serve.
  void linearise(Vec state, bool refresh);

  /// The Krylov iterations since the last call.
  int new_iterations();

  /// The norm of the last solve's residual, if the KSP measures it without the preconditioner.
  std::optional<double> true_residual() const;
  bool has_failed() const { return query(KSPGetConvergedReason, ksp_) < 0; }

  /// Down to this tolerance, products in single precision serve.
  static constexpr double least_rough_tolerance = 1e-4;
  /// Sets the relative tolerance of the next solve, unless the user's options do, and the precision of its products.
  void aim_at(double tolerance);
  bool has_users_tolerance() const { return has_users_tolerance_; }

  /// What a new complete LU costs, in Krylov iterations; 0 for any other preconditioner.
  double refresh_cost() const { return refresh_cost_; }

  bool is_unpreconditioned() const;

  /// Multiplies each row of the product by an entry of `scales`, which must outlive it.
  void scale_rows(Vec scales) { row_scales_ = scales; }

  /// The KSP only applies the preconditioner, so the matrix that it solves is the one last factored.
  bool only_preconditions() const;

 private:
  void make_product();
  void learn_from_last_solve();
  bool prepare_lu();
  void store_matrix(bool is_lu);

  Problem& problem_;
  SolverDm dm_;
  SNES snes_ = nullptr;
  KSP ksp_;
  std::string prefix_;
  LinearPlan plan_;
  std::optional<PresetOptions> presets_;
  OwnedVec mass_, shifted_mass_;
  Vec diagonal_ = mass_;  ///< the second of those, if the problem has a shift
  Vec state_ = nullptr;
  Vec row_scales_ = nullptr;
  StencilOperator stencil_;
  std::optional<ExactJacobian> exact_;
  std::optional<TransposedJacobian> transposed_;
  PetscErrorCode (*differences_)(SNES, Vec, Mat, Mat, void*) = nullptr;  ///< PETSc's, under -snes_fd or -snes_fd_color
  OwnedMat product_;
  OwnedMat matrix_;  ///< null where nothing reads a matrix's entries
  double refresh_cost_ = 0;
  int restart_ = 0;
  bool has_users_tolerance_ = false;
  bool is_rough_ = false;              ///< the product is in single precision
  bool keeps_preconditioner_ = false;  ///< for good, as the user may ask
  PetscInt counted_iterations_ = 0;
};

/// PETSc's defaults for its preconditioners are meant for diffusion. This adds to a plan those that suit a flow.
void adapt_to_pc(LinearPlan& plan, const std::string& prefix, const FlowEquations& equations);

/// PETSc's ILU is sequential, so each rank factors its own piece. Adds to `options` the user's settings for that.
void share_ilu_among_ranks(PC pc, Presets& options);

/// The type that -mat_type asks for; or else BAIJ, if the preconditioner can use its blocks, and AIJ if not.
std::string matrix_type_for(PC pc);

/// Throws InputError if the package that is to factor the matrix is missing, or cannot take its type.
void require_factorisation(PC pc, Mat matrix);

}  // namespace steadfast
