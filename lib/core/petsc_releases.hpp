#pragma once

#include <petscsnes.h>

// What PETSc has renamed between release 3.18 and its newest, under one name each.
namespace steadfast {

#if PETSC_VERSION_GE(3, 25, 0)
inline constexpr SNESConvergedReason snes_not_finite = SNES_DIVERGED_FUNCTION_NANORINF;
#else
inline constexpr SNESConvergedReason snes_not_finite = SNES_DIVERGED_FNORM_NAN;
#endif

#if PETSC_VERSION_GE(3, 21, 0)
inline constexpr auto set_shell_line_search = SNESLineSearchShellSetApply;
#else
inline constexpr auto set_shell_line_search = SNESLineSearchShellSetUserFunc;
#endif

/// Gives a KSP its DM, but leaves it to us to make the operators.
inline PetscErrorCode set_passive_dm(KSP ksp, DM dm) {
  if (const PetscErrorCode code = KSPSetDM(ksp, dm); code != 0) return code;
#if PETSC_VERSION_GE(3, 25, 0)
  return KSPSetDMActive(ksp, KSP_DMACTIVE_ALL, PETSC_FALSE);
#else
  return KSPSetDMActive(ksp, PETSC_FALSE);
#endif
}

/// Sets one of the products of a shell matrix.
inline PetscErrorCode set_product(Mat shell, MatOperation which, PetscErrorCode (*product)(Mat, Vec, Vec)) {
#if PETSC_VERSION_GE(3, 24, 0)
  using Operation = PetscErrorCodeFn*;
#else
  using Operation = void (*)();
#endif
  return MatShellSetOperation(shell, which, reinterpret_cast<Operation>(reinterpret_cast<void (*)()>(product)));
}

}  // namespace steadfast
