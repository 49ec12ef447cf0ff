#pragma once

#include <mpi.h>

#include <chrono>
#include <functional>
#include <optional>

#include "output/console.hpp"

namespace steadfast {

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(); }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

struct Iteration;
struct Summary;
struct Domain;
class Solver;

/// Follows the runs of a job for whoever embeds them: a user's program, or a sweep. Called on every rank.
class Follower {
 public:
  virtual ~Follower() = default;

  /// After each step. The run is cancelled if any rank returns false.
  virtual bool goes_on(const Iteration& step, double seconds) noexcept = 0;

  /// Once the results of a run are complete. May communicate.
  virtual void has_ended(const Solver& /*solver*/, const Summary& /*summary*/) {}
};

/// An analysis that follows a run, in the run's directory. Its members are collective.
class Analysis {
 public:
  virtual ~Analysis() = default;

  /// Before the first step. Throws InputError if the analysis could not be made, or its files not be written.
  virtual void prepare(Solver& solver, const Domain& domain) = 0;

  /// Once the run has converged, and its files are written.
  virtual void follow(Solver& solver, const Domain& domain, const Summary& summary) = 0;

  /// Such an analysis makes the run's warning of instability needless.
  virtual bool judges_stability() const { return false; }
};

/// What the runs of one command share.
struct Job {
  MPI_Comm comm = MPI_COMM_WORLD;
  Console console{};  ///< silent unless given
  Stopwatch clock{};  ///< solver.max-seconds is measured on this
  Follower* follower = nullptr;
  std::optional<double> memory{};  ///< the bytes that its ranks may take, if they share their machines with other jobs
  Analysis* analysis = nullptr;
  /// Warnings of what the command was given beside its case and has not used so far, such as PETSc options.
  std::function<std::vector<std::string>()> idle_settings{};
};

}  // namespace steadfast
