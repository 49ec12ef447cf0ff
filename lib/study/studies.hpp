#pragma once

#include <string_view>

#include "run/job.hpp"
#include "study/ranges.hpp"
#include "study/refine_report.hpp"
#include "study/study_runs.hpp"

namespace steadfast {

/// Solves a case at each value of a sweep, into polar.csv and a directory for each point. Points that an earlier
/// sitting has converged are kept. Collective.
StudyRuns run_polar(const Job& job, const Case& setup, const Sweep& sweep);

/// Solves a case on its grid and on `levels - 1` coarser ones, each from the one before, into refine.json and a
/// directory for each grid. Grids that an earlier sitting has converged are kept. The runs come finest first.
/// Collective.
Refinement run_refinement(const Job& job, const Case& setup, int levels);

/// Solves a case from one start by each of `methods`, a list such as "runge-kutta,runge-kutta+dmr,newton", into
/// compare.csv and a directory for each. Nothing is kept from before, since times compare only within one sitting.
/// Collective.
StudyRuns run_comparison(const Job& job, const Case& setup, std::string_view methods);

}  // namespace steadfast
