#pragma once

#include "study/job.hpp"
#include "study/study_runs.hpp"

namespace steadfast {

/// Solves a case on its grid and on `levels - 1` coarser ones, each from the one before, into refine.json and a
/// directory for each grid. Grids that an earlier sitting has converged are kept. The runs come finest first.
/// Collective.
StudyRuns run_refinement(const Job& job, const Case& setup, int levels);

}  // namespace steadfast
