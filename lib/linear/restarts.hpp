#pragma once

#include <petscksp.h>

namespace steadfast {

/// Makes a KSP that rests on the Lanczos process start again when that breaks down. The paper's QMR looks ahead
/// instead, which PETSc's transpose-free forms cannot. Other types of KSP are left as they are.
void restart_after_breakdowns(KSP ksp);

}  // namespace steadfast
