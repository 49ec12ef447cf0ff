#pragma once

#include <petscksp.h>

#include "core/petsc.hpp"

namespace steadfast {

/// Makes a KSP that rests on the Lanczos process start again when that breaks down. The paper's QMR looks ahead
/// instead, which PETSc's transpose-free forms cannot. Other types of KSP are left as they are.
/// It takes the KSP's hook after a solve.
void restart_after_breakdowns(KSP ksp);

}  // namespace steadfast
