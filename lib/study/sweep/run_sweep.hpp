#pragma once

#include "run/job.hpp"
#include "study/study_table.hpp"
#include "study/sweep/plan.hpp"

namespace steadfast {

struct SweepSettings {
  int ranks_per_run = 1;
  bool keeps_fields = false;
  bool starts_cold = false;
  std::string petsc_options{};  ///< a case that did not converge is tried again when these change
};

/// Solves the cases of a plan on groups of ranks, into sweep.csv. Cases that an earlier sitting has ended are kept.
/// Collective; rank 0 gets the count. Throws InputError, before anything is solved or written, if no case can be run.
StudyCount run_sweep(const Job& job, const SweepPlan& plan, const SweepSettings& settings);

}  // namespace steadfast
