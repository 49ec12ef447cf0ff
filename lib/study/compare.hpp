#pragma once

#include <string_view>

#include "study/job.hpp"
#include "study/study_runs.hpp"

namespace steadfast {

/// Solves a case from one start by each of `methods`, a list such as "runge-kutta,runge-kutta+dmr,newton", into
/// compare.csv and a directory for each. Nothing is kept from before, since times compare only within one sitting.
/// Collective.
StudyRuns run_comparison(const Job& job, const Case& setup, std::string_view methods);

}  // namespace steadfast
