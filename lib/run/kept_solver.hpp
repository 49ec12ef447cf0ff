#pragma once

#include <memory>

#include "output/restart.hpp"
#include "run/job.hpp"
#include "run/recorder.hpp"

namespace steadfast {

/// Solves one case after another, and starts each from the one before where that is likely to pay. Every member is
/// collective.
class KeptSolver {
 public:
  struct Wishes {
    /// Cases of one family differ only in the angle, the lift, the Mach and Reynolds numbers and the directory. A case
    /// without a family starts as a single run does.
    std::string family{};
    const Restart* start = nullptr;  ///< a state on a whole grid, which goes before any other start
    std::optional<StudyMark> mark{};
  };

  /// A start other than `solver.start` gives way to the uniform stream if it fails. Throws as `run_case` does, and can
  /// be used again afterwards.
  Summary solve(const Job& job, const Case& setup, const Wishes& wishes);

  /// Throws as `solve` would before its first step.
  void try_out(const Job& job, const Case& setup);

  /// How the input of the last case was understood.
  const std::vector<std::string>& notes() const { return domain_.notes; }

 private:
  /// What a start from the uniform stream took on the finest grid.
  struct ColdStart {
    double residual;  ///< before its first step
    int steps;
  };

  bool is_worse_than_cold(const Iteration& step) const;
  void build(const Job& job, const Case& setup);
  void predict(const Job& job, const Case& setup);

  std::unique_ptr<Solver> solver_;
  Domain domain_;                        ///< without its nodes, unless a analysis needs them
  std::string family_;                   ///< empty unless the solver holds a converged state
  std::optional<ColdStart> cold_start_;  ///< the last of this family
};

}  // namespace steadfast
