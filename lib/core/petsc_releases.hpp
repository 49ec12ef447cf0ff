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

}  // namespace steadfast
