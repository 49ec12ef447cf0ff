#include "linear/restarts.hpp"

#include <gtest/gtest.h>

#include "discrete/jacobian/jacobians.hpp"

namespace steadfast {
namespace {

/// Solves for the first unit vector with a cyclic shift, which turns it into one at right angles: the Lanczos
/// process breaks down at once. Returns the norm of the residual, or infinity if the KSP gave up.
double residual_of_shift(KSPType type, bool with_restarts) {
  constexpr PetscInt order = 4;
  OwnedMat shift;
  check(MatCreateSeqAIJ(PETSC_COMM_SELF, order, order, 1, nullptr, shift.out()));
  for (PetscInt row = 0; row < order; ++row) check(MatSetValue(shift, row, (row + 1) % order, 1, INSERT_VALUES));
  check(MatAssemblyBegin(shift, MAT_FINAL_ASSEMBLY));
  check(MatAssemblyEnd(shift, MAT_FINAL_ASSEMBLY));
  OwnedVec x;
  OwnedVec b;
  check(MatCreateVecs(shift, x.out(), b.out()));
  Writing{b}[0] = 1;

  Handle<KSP, KSPDestroy> ksp;
  PC pc = nullptr;
  check(KSPCreate(PETSC_COMM_SELF, ksp.out()));
  check(KSPSetType(ksp, type));
  check(KSPGetPC(ksp, &pc));
  check(PCSetType(pc, PCNONE));
  check(KSPSetOperators(ksp, shift, shift));
  if (with_restarts) restart_after_breakdowns(ksp);
  check(KSPSolve(ksp, b, x));
  KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
  check(KSPGetConvergedReason(ksp, &reason));
  if (reason < 0) return HUGE_VAL;
  const OwnedVec residual = duplicate(b);
  check(MatResidual(shift, b, x, residual));
  return norm_of(residual);
}

TEST(Qmr, StartsAgainAfterALanczosBreakdown) {
  for (const KSPType type : {KSPTFQMR, KSPQMRCGS}) {
    EXPECT_EQ(residual_of_shift(type, false), HUGE_VAL) << type;
    EXPECT_LT(residual_of_shift(type, true), 1e-4) << type;
  }
}

}  // namespace
}  // namespace steadfast
