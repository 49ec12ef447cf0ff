#pragma once

#include "run/case_identity.hpp"
#include "run/run.hpp"
#include "study/studies.hpp"

namespace steadfast {

/// Solves cases of a sweep on one group of ranks.
class CaseRunner {
 public:
  CaseRunner(const SweepPlan& plan, SweepSettings settings) : plan_(plan), settings_(std::move(settings)) {}

  /// Throws InputError if the mistake is the whole sweep's: that is, if neither the first case nor any beside it can
  /// be set up. Collective.
  void require_a_runnable_case(const Job& job);

  /// A case that cannot be run gives a record like any other, but a WriteError is thrown. Collective.
  CaseRecord solve(const Job& job, int row);

  /// Those under which an earlier sitting may have left a result for this row.
  std::vector<std::string> fingerprints_of(int row);

  /// Whether such a result has all that is asked for now.
  bool is_usable(const CaseRecord& record) const;

 private:
  std::string fingerprint_of(const Case& setup);
  std::string fingerprint_of_failure(const Case& setup, const std::string& fingerprint) const;
  std::string directory_name(int row, const std::string& fingerprint) const;
  CaseRecord solve_or_throw(Job job, int row);
  void require_unchanged_files(const Job& job, const Case& setup);

  const SweepPlan& plan_;
  SweepSettings settings_;
  CaseIdentity identity_;
  KeptSolver solver_;
};

}  // namespace steadfast
