#pragma once

#include "mesh/domain.hpp"
#include "output/summary.hpp"
#include "run/job.hpp"

namespace steadfast {

/// Solves a case into its output directory, with PETSc initialised: `run_case({comm, Console(comm)}, setup)`, or
/// `run_case({comm}, setup)` to print nothing. Collective. Throws InputError, on every rank and with earlier results
/// untouched, for a case that cannot be run; a run that does not converge is not an error.
Summary run_case(const Job& job, const Case& setup);

// The parts of a run, for the studies. All are collective.

/// The domain of a case whose flow is complete. A grid too large to be solved in the free memory is refused before it
/// is made or read, and so is what this build cannot do, or cannot do on this processor. A polar `needs_slopes`.
Domain prepare_domain(const Job& job, const Case& setup, bool needs_slopes = false);

/// The same for a later run of a study, which takes over the memory of the run before it.
Domain reload_domain(const Job& job, const Case& setup);

/// Prints the case of a study as it was understood, and writes its grid if that is asked for.
void introduce_study(const Job& job, const Case& setup, const Domain& domain);

}  // namespace steadfast
