#pragma once

#include <cmath>
#include <exception>
#include <functional>

#include "output/result_files.hpp"
#include "run/job.hpp"
#include "run/solver.hpp"

namespace steadfast {

/// Drives a solver and keeps the record of one run: its history, its checkpoints, and its results at the end. Stops
/// the solver on a signal, at the limit on wall time, or when a watcher cancels. Every member is collective.
class Recorder : private Observer {
 public:
  /// `clock` gives the seconds that are recorded.
  Recorder(const Job& job, Solver& solver, ResultFiles& files, Stopwatch clock);

  /// May be called again, from another start; iterations and work add up. An attempt that is not worth finishing at any
  /// cost says at which step it `gives_up`.
  Status solve(std::function<bool(const Iteration&)> gives_up = {});

  /// Whether the last solve failed for a reason that another start might avoid.
  bool may_retry() const { return !summary_.succeeded() && !summary_.interrupted; }

  /// Solves again from the uniform stream, and tells the user so.
  Status solve_cold(std::function<bool(const Iteration&)> gives_up = {});

  bool converged() const { return summary_.outcome.status == Status::converged; }

  int iterations() const { return summary_.outcome.iterations; }

  /// Of the last solve, on the finest grid.
  double starting_residual() const { return starting_residual_; }

  /// A converged flow on one grid. Its solver, and its domain if that is an adapted one, must outlive the recorder's
  /// use of them.
  struct Answer {
    Solver* solver;
    const Domain* adapted;
    Outcome outcome;
    ErrorBars error;
  };

  /// Of the last solve, which must have converged.
  Answer answer();

  /// The solves from now on are of this solver, on an adapted grid.
  void go_on_with(Solver& solver, const Domain& adapted);

  /// Ends the run as stopped, with an earlier answer that misses `solver.accuracy` for this reason.
  void fall_short(const Answer& best, const std::string& reason);

  /// A signal or the limit on wall time, if either has come.
  std::optional<std::string> reason_to_stop() override;

  /// That of the grid that the run has come to.
  Solver& solver() const { return *solver_; }
  const Domain* adapted_domain() const { return adapted_; }
  const Summary& summary() const { return summary_; }

  /// Saves the state and then the summary.
  Summary finish(std::optional<double> dcl_dalpha = std::nullopt);

  /// Adds to the warnings of the summary.
  void warn(std::string text) { warnings_.push_back(std::move(text)); }

  /// Tells the watchers.
  void note(const std::string& text) override;

 private:
  std::optional<std::string> after(const Iteration& step) override;

  Snapshot snapshot(bool may_go_on) const;
  void find_error_bars();
  void describe_solution();
  void write_results(const Snapshot& state);
  void record(const Iteration& step);
  std::optional<std::string> confer(const Iteration& step);
  std::vector<std::string> idle_settings() const;
  void write_failure(const std::string& reason) noexcept;

  const Job& job_;
  Solver* solver_;
  const Domain* adapted_ = nullptr;
  Extent first_cells_;  ///< of the last block, before any adaptation
  ResultFiles& files_;
  Stopwatch clock_;
  Summary summary_;
  Iteration last_{.residual = NAN, .forces = {}};
  std::vector<TimedForces> timed_forces_;
  std::vector<std::string> warnings_;

  bool has_error_bars_ = false;  ///< they have been sought for the present state
  bool is_cancelled_ = false;
  double stepped_at_ = 0;
  double flushed_at_ = 0;
  std::exception_ptr history_failure_;  ///< on rank 0
  std::exception_ptr failure_;          ///< on every rank

  // The same on every rank.
  std::function<bool(const Iteration&)> gives_up_;
  double starting_residual_ = NAN;
  int stride_ = 1;  ///< steps from one conference of the ranks to the next
  int steps_to_go_ = 0;
  double conferred_at_ = 0;
  double saved_at_ = 0;
  bool has_checkpoint_ = false;
};

}  // namespace steadfast
