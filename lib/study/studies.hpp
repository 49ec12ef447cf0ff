#pragma once

#include "mesh/domain.hpp"
#include "run/job.hpp"
#include "study/ranges.hpp"
#include "study/study_table.hpp"
#include "study/sweep/plan.hpp"

// The studies, which are all collective. A sweep shares its cases among groups of ranks. In the others the runs follow
// each other on all the ranks, and each has a directory inside the study's.
namespace steadfast {

/// A run of a polar, a refinement study or a comparison.
struct StudyRun {
  /// `name` is that of its directory.
  StudyRun(Case study, const std::string& name, std::string its_label, std::string its_fingerprint);

  Case setup;
  std::string label;
  std::string fingerprint;             ///< empty if no earlier run may stand for it
  double effort = 1;                   ///< its expected cost, in any unit
  std::filesystem::path checkpoint{};  ///< the last state that an earlier sitting has saved on its way, if any
  std::optional<CaseRecord> record{};  ///< once it has been solved, interrupted or kept
  bool is_kept = false;
  std::optional<CaseRecord> first_try{};  ///< of a run that has been left until the end
  int turn = 0;                           ///< the number of solves before its last

  bool has_succeeded() const { return record && record->succeeded(); }
};

struct StudyResult {
  std::vector<StudyRun> runs;  ///< in the order of the table
  StudyCount count{};          ///< on rank 0
  std::string table{};         ///< the content of polar.csv, refine.json or compare.csv
  std::string overview{};      ///< that of polar.json
};

/// Solves a case at each value, into polar.csv. Points that an earlier sitting has converged are kept.
StudyResult run_polar(const Job& job, const Case& setup, const Sweep& sweep);

/// Solves a case on `levels` grids, each from the next coarser, into refine.json. The finest is the case's own, doubled
/// `finer` times. Grids that an earlier sitting has converged are kept.
StudyResult run_refinement(const Job& job, const Case& setup, int levels, int finer);

/// Solves a case from one start by each of `methods`, a list such as "runge-kutta,runge-kutta+dmr,newton", into
/// compare.csv. Nothing is kept from before, since times compare only within one sitting.
StudyResult run_comparison(const Job& job, const Case& setup, std::string_view methods);

/// What those three share. It refuses the study if any run would replace an input or a file that is not ours, shows
/// the case on its `domain`, and has `solve` make each run that cannot be kept, until one is interrupted. If
/// the form `defers_failures`, a run that finds no answer is solved once more after the others.
void solve_in_turn(const Job& job, const Case& setup, Domain domain, StudyForm form, StudyResult& study,
                   const std::function<CaseRecord(const Job& job, std::size_t run)>& solve);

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
