#pragma once

#include "solve/implicit/linear_system.hpp"

// What PETSc's own preconditioners need in order to work on our equations.
namespace steadfast {

/// PETSc's defaults for its preconditioners are meant for diffusion. This adds to a plan those that suit a flow.
void adapt_to_pc(LinearPlan& plan, const std::string& prefix, const FlowEquations& equations);

/// PETSc's ILU is sequential, so each rank factors its own piece. Adds to `options` the user's settings for that.
void share_ilu_among_ranks(PC pc, Presets& options);

/// The type that -mat_type asks for; or else BAIJ, if the preconditioner can use its blocks, and AIJ if not.
std::string matrix_type_for(PC pc);

/// Throws InputError if the package that is to factor the matrix is missing, or cannot take its type.
void require_factorisation(PC pc, Mat matrix);

}  // namespace steadfast
