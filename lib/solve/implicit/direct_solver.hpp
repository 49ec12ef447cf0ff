#pragma once

#include <petscksp.h>

#include "core/petsc_options.hpp"
#include "linear/direct/factor_cost.hpp"
#include "solve/problem.hpp"

namespace steadfast {

/// `newton.lu`, with `auto` decided: the band on one rank where it takes less work and fits, and else MUMPS.
DirectSolver direct_solver_for(const Problem& problem);

/// Throws InputError, on every rank, if factors of this size cannot fit in memory. `holders` are the ranks that
/// share them: the grid's, or the first alone.
void require_memory(const Problem& problem, const char* solver, const FactorCost& cost, MPI_Comm holders);

/// Has MUMPS do the work of a PC of type lu, if this PETSc has it.
void prefer_mumps(PC pc);

/// The PETSc option that gives MUMPS an ordering.
Presets::value_type mumps_ordering(Ordering ordering);

/// Sets up a KSP's preconditioner. Where MUMPS has guessed too small a workspace, it is raised until it suffices.
void set_up_factors(KSP ksp, Mat product, Mat matrix);

}  // namespace steadfast
