#pragma once

#include <petscksp.h>

#include "core/preset_options.hpp"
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
};

/// V/dt + dR/dQ for a KSP: as an operator that applies the exact Jacobian without storing it, and as the matrix
/// that the chosen preconditioner needs.
class LinearSystem {
 public:
  /// Applies the preset. The caller then lets PETSc read its options, and calls `finish_setup`, which
  /// throws InputError if the preconditioner is an LU that cannot fit in memory.
  LinearSystem(Problem& problem, KSP ksp, LinearPlan plan);
  void finish_setup();

  Mat product() const { return product_; }
  Mat preconditioner_matrix() const { return matrix_; }

  /// V/dt over the perimeter, for each unknown.
  Vec mass() const { return mass_; }

  /// Linearises at a state, which must stay unchanged during the solve. Unless `refresh`, the old factors serve.
  void linearise(Vec state, bool refresh);

  /// The preconditioner is a complete LU.
  bool is_direct() const { return refresh_cost_ > 0; }

  /// What a new one costs, in Krylov iterations; 0 for any other preconditioner.
  double refresh_cost() const { return refresh_cost_; }

  bool is_unpreconditioned() const;

  /// Multiplies each row of the product by an entry of `scales`, which must outlive it.
  void scale_rows(Vec scales) { row_scales_ = scales; }

  /// The KSP only applies the preconditioner, so the matrix that it solves is the one last factored.
  bool only_preconditions() const;

 private:
  bool prepare_lu();

  Problem& problem_;
  KSP ksp_;
  std::string prefix_;
  LinearPlan plan_;
  std::optional<PresetOptions> presets_;
  OwnedVec mass_;
  Vec state_ = nullptr;
  Vec row_scales_ = nullptr;
  StencilOperator stencil_;
  std::optional<ExactJacobian> exact_;
  OwnedMat product_;
  OwnedMat matrix_;
  bool assembled_ = false;
  double refresh_cost_ = 0;
};

inline void set_relative_tolerance(KSP ksp, double tolerance) {
  check(KSPSetTolerances(ksp, tolerance, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT));
}

}  // namespace steadfast
