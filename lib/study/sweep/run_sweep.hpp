#pragma once

#include "study/sweep/sweep_settings.hpp"
#include "study/sweep/tally.hpp"

namespace steadfast {

/// Solves the cases of a plan on groups of ranks, into sweep.csv. Cases that an earlier sitting has ended are kept.
/// Collective. Throws InputError, before anything is solved or written, if no case can be run.
SweepCount run_sweep(const Job& job, const SweepPlan& plan, const SweepSettings& settings);

}  // namespace steadfast
