#pragma once

#include "solve/implicit/linear_system.hpp"

// What PETSc's own solver types need in order to work on our equations, and which of them cannot.
namespace steadfast {

/// Throws InputError, naming what to use in its place, for an option of a SNES that cannot be honoured.
void require_usable_snes(const std::string& prefix);
/// Throws InputError, giving the reason, if -ts_type is not among these names.
void require_ts_type(const std::string& prefix, std::string_view names, std::string_view reason);

/// PETSc's defaults for its preconditioners are meant for diffusion. This adds to a plan those that suit a flow.
/// Throws InputError for a type that cannot work.
void adapt_to_pc(LinearPlan& plan, const std::string& prefix, const FlowEquations& equations);

/// The type that -mat_type asks for; or else BAIJ, if the preconditioner can use its blocks, and AIJ if not.
std::string matrix_type_for(PC pc);

}  // namespace steadfast
