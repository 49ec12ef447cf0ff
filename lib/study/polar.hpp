#pragma once

#include "study/job.hpp"
#include "study/study_runs.hpp"
#include "study/sweep.hpp"

namespace steadfast {

/// Solves a case at each value of a sweep, into polar.csv and a directory for each point. Points that an earlier
/// sitting has converged are kept. Collective.
StudyRuns run_polar(const Job& job, const Case& setup, const Sweep& sweep);

}  // namespace steadfast
