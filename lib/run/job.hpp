#pragma once

#include <mpi.h>

#include <chrono>
#include <functional>
#include <optional>
#include <vector>

#include "output/console.hpp"
#include "platform/memory.hpp"
#include "platform/stop_signals.hpp"
#include "solve/outcome.hpp"

namespace steadfast {

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(); }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

struct Snapshot;
struct Summary;
class Analysis;

/// Watches the runs of a job: for a terminal, a user's program, or the other groups of a sweep.
class Watcher {
 public:
  virtual ~Watcher() = default;

  /// Before the first step, with lines that describe the scheme and the method.
  virtual void begin(const std::vector<std::string>& /*description*/) {}

  /// After each step. The run is cancelled if this returns false on any rank.
  virtual bool goes_on(const Iteration& step, double seconds) noexcept = 0;

  /// A remark for the user, such as a change of the linear solver.
  virtual void note(const std::string& /*text*/) {}

  /// Once the results are complete. It alone may communicate, if every rank has the watcher.
  virtual void has_ended(const Snapshot& /*state*/, const Summary& /*summary*/) {}
};

/// What a command gives to each of its runs.
struct Job {
  MPI_Comm comm = MPI_COMM_WORLD;
  Console console{};  ///< silent unless given
  Stopwatch clock{};  ///< solver.max-seconds is measured on this
  std::vector<Watcher*> watchers{};
  bool may_be_cancelled = false;   ///< by a watcher on any rank, so the ranks confer after every step
  std::optional<double> memory{};  ///< the bytes that its ranks may take, if they share their machines with other jobs
  Analysis* analysis = nullptr;
  /// Warnings of what the command was given beside its case and has not used so far, such as PETSc options.
  std::function<std::vector<std::string>()> idle_settings{};

  std::string fingerprint{};  ///< by which a study knows this run
  /// A run that neither succeeds nor lasts until a checkpoint then leaves the directory to an earlier one that
  /// succeeded.
  bool yields_to_success = false;

  Job watched_by(Watcher& watcher) const {
    Job job = *this;
    job.watchers.push_back(&watcher);
    return job;
  }

  /// The memory that its ranks may still take. Collective.
  double free_bytes() const { return memory ? *memory : free_memory(comm); }

  /// A signal to any rank, or the limit on wall time, as a reason to stop. Collective, and the same on every rank.
  std::optional<std::string> interruption(std::optional<double> max_seconds) const {
    return interruption_of(comm, clock.seconds(), max_seconds);
  }
};

/// For work beside a run. It records nothing, and stops the work as the run would be stopped.
class QuietObserver : public Observer {
 public:
  QuietObserver(const Job& job, std::optional<double> max_seconds) : job_(job), max_seconds_(max_seconds) {}

  std::optional<std::string> after(const Iteration& /*step*/) override { return reason_to_stop(); }
  std::optional<std::string> reason_to_stop() override { return job_.interruption(max_seconds_); }

 protected:
  const Job& job() const { return job_; }

 private:
  const Job& job_;
  std::optional<double> max_seconds_;
};

}  // namespace steadfast
