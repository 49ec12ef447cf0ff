#pragma once

#include <memory>

#include "mesh/domain.hpp"
#include "output/solution/restart.hpp"
#include "output/summary.hpp"
#include "run/job.hpp"
#include "run/recorder.hpp"

namespace steadfast {

/// Solves one case after another, and starts each from the one before where that is likely to pay. Every member is
/// collective.
class KeptSolver {
 public:
  /// In memory, on a whole grid, or else in a file.
  struct Solution {
    const Restart* state;
    std::filesystem::path file;
  };

  /// How a run begins, if not as its case says.
  struct Beginning {
    /// Cases of one family differ only in the angle, the lift, the Mach and Reynolds numbers and the directory. A case
    /// without a family starts as a single run does.
    std::string family{};
    const Restart* state = nullptr;  ///< on a whole grid; it goes before any other start
    std::optional<Domain> domain{};  ///< if it has been made already
    bool may_drop_start = false;  ///< solver.start gives way to the uniform stream if it fails, as any other start does
    /// It keeps to the branch of the case before, even where a cold start is cheaper, and finds the slope of the lift.
    bool is_in_polar = false;
    std::vector<Solution> neighbours{};  ///< of its family; a path from each is tried in turn, after any other start
    double budget = HUGE_VAL;  ///< of each attempt, in steps on the finest grid; a coarser grid's count by their cells
  };

  /// Solves a case into its directory, and makes the job's analysis. Throws InputError, on every rank and with earlier
  /// results untouched, for a case that cannot be run, and can be used again afterwards. A run that does not converge
  /// is not an error.
  Summary solve(const Job& job, const Case& setup, Beginning beginning);

  /// The last state, on the whole grid and on every rank.
  Restart whole_state(const Job& job) const;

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
  void build(const Job& job, const Case& setup, std::optional<Domain> domain = {});
  Restart fitted(const Job& job, const Solution& solution) const;
  void start_from(const Job& job, const Case& setup, const Restart* state);
  bool prepare_analysis(const Job& job, const Manifest* files);
  void predict(const Job& job, const Case& setup);

  std::unique_ptr<Solver> solver_;
  Domain domain_;                        ///< without its nodes, unless an analysis or adaptation needs them
  std::string family_;                   ///< empty unless the solver holds a converged state
  std::optional<ColdStart> cold_start_;  ///< the last of this family
};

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
