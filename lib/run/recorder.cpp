#include "run/recorder.hpp"

#include <array>

#include "core/collective.hpp"
#include "core/error.hpp"
#include "mesh/describe.hpp"
#include "run/analyses.hpp"

namespace steadfast {
namespace {

/// Steps shorter than this many seconds share their writes and their conferences.
constexpr double slow_step = 0.001;
constexpr double longest_unflushed = 0.2;
constexpr double longest_unrecorded = 5;
constexpr int longest_stride = 16;

void add_cost(Outcome& total, const Outcome& earlier) {
  total.iterations += earlier.iterations;
  total.work.residuals += earlier.work.residuals;
  total.work.jacobians += earlier.work.jacobians;
  total.work.factorizations += earlier.work.factorizations;
  total.work.linear_iterations += earlier.work.linear_iterations;
}

/// The analysis then says more than the run's own warning would.
bool judges_stability(const Job& job) { return job.analysis != nullptr && job.analysis->name() == "stability"; }

void mark_not_finite(Outcome& outcome) {
  if (outcome.status != Status::diverged) outcome.reason = "the solution is not finite";
  outcome.status = Status::diverged;
}

}  // namespace

Recorder::Recorder(const Job& job, Solver& solver, ResultFiles& files, Stopwatch clock)
    : job_(job), solver_(&solver), first_cells_(solver.blocks().back()), files_(files), clock_(clock) {
  summary_.ranks = size_of(job.comm);
  summary_.fingerprint = job.fingerprint;
  saved_at_ = reduced(job.comm, job.clock.seconds(), MPI_MAX);
}

Status Recorder::solve(std::function<bool(const Iteration&)> gives_up) {
  gives_up_ = std::move(gives_up);
  has_error_bars_ = false;
  try {
    Outcome outcome = solver_->solve(*this);
    if (failure_) std::rethrow_exception(failure_);
    const Forces& forces = outcome.forces;
    if (!std::isfinite(outcome.residual + forces.cl() + forces.cd() + forces.cm())) mark_not_finite(outcome);
    add_cost(outcome, summary_.outcome);
    summary_.outcome = outcome;
    summary_.interrupted = summary_.interrupted && outcome.status == Status::stopped;
    return outcome.status;
  } catch (const InputError& error) {
    // A refusal promises that earlier results are untouched. After that, it is a failure like any other.
    if (!files_.has_begun()) throw;
    write_failure(error.what());
    throw std::runtime_error(error.what());
  } catch (const std::exception& error) {
    write_failure(error.what());
    throw;
  }
}

Status Recorder::solve_cold(std::function<bool(const Iteration&)> gives_up) {
  note("starting again from the uniform stream");
  solver_->reset();
  return solve(std::move(gives_up));
}

Recorder::Answer Recorder::answer() {
  find_error_bars();
  return {solver_, adapted_, summary_.outcome, summary_.error};
}

void Recorder::go_on_with(Solver& solver, const Domain& adapted) {
  solver_ = &solver;
  adapted_ = &adapted;
}

void Recorder::fall_short(const Answer& best, const std::string& reason) {
  solver_ = best.solver;
  adapted_ = best.adapted;
  summary_.outcome = {Status::stopped,
                      "solver.accuracy was not reached: " + reason,
                      summary_.outcome.iterations,
                      best.outcome.residual,
                      best.outcome.forces,
                      summary_.outcome.work};
  summary_.error = best.error;
  summary_.misses_accuracy = has_error_bars_ = true;
}

void Recorder::find_error_bars() {
  if (std::exchange(has_error_bars_, true)) return;
  const SolverSettings& settings = solver_->setup().solver;
  summary_.error = {};
  if (!converged() || !settings.error_bars) return;
  QuietObserver observer(job_, settings.max_seconds);
  summary_.error = solver_->error_bars(summary_.outcome.residual, adapted_ != nullptr, observer);
}

Summary Recorder::finish(std::optional<double> dcl_dalpha) {
  summary_.dcl_dalpha = dcl_dalpha;
  summary_.has_yielded =
      job_.yields_to_success && files_.follows_success() && !summary_.succeeded() && !has_checkpoint_;
  Snapshot state;
  try {
    find_error_bars();
    describe_solution();
    state = snapshot(!may_retry());
    if (!summary_.has_yielded) write_results(state);
  } catch (const std::exception& error) {
    write_failure(error.what());
    throw;
  }
  // The results are whole without it, so they stay if it does not fit.
  if (summary_.setup.output.cgns) on_root(job_.comm, [&] { files_.write_cgns(state); });
  if (adapted_ != nullptr && !summary_.has_yielded)
    on_root(job_.comm, [&] { write_requested_grid(summary_.setup, *adapted_); });
  for (Watcher* watcher : job_.watchers) watcher->has_ended(state, summary_);
  return summary_;
}

Snapshot Recorder::snapshot(bool may_go_on) const {
  return {solver_->setup(), solver_->problem().layout.segments, solver_->field(), solver_->surface(),
          may_go_on ? job_.fingerprint : ""};
}

void Recorder::describe_solution() {
  summary_.seconds = clock_.seconds();
  summary_.blocks = solver_->blocks();
  if (adapted_ != nullptr) summary_.adapted_sides = describe(*adapted_, false);
  Case& setup = summary_.setup = solver_->setup();
  setup.output.directory = files_.directory().path();
  if (setup.mesh.file.empty() && !setup.mesh.size) setup.mesh.size = {first_cells_.ni + 1, first_cells_.nj + 1};
  summary_.idle_settings = idle_settings();
  summary_.boundaries = solver_->boundaries();
  if (summary_.outcome.status == Status::diverged) {
    summary_.warnings = solver_->input_warnings();
    return;
  }
  const double stream_speed = setup.flow.fluid == Fluid::compressible ? setup.flow.mach.value_or(1) : 1;
  summary_.statistics = statistics_of(timed_forces_, setup.reference.size() / stream_speed);
  summary_.transition = solver_->transition();
  summary_.warnings = solver_->warnings();
  std::ranges::copy(warnings_, std::back_inserter(summary_.warnings));
  if (setup.time.step || judges_stability(job_)) return;
  if (const std::optional<std::string> warning = solver_->instability_warning()) summary_.warnings.push_back(*warning);
}

void Recorder::write_results(const Snapshot& state) {
  using enum ResultFiles::Occasion;
  on_root(job_.comm, [&] {
    if (history_failure_) std::rethrow_exception(history_failure_);
  });
  const bool has_diverged = summary_.outcome.status == Status::diverged;
  const std::optional<std::string> saved =
      files_.save(state, has_diverged ? divergence : end, summary_.seconds, adapted_);
  summary_.solution = saved.value_or("");
  if (!saved) mark_not_finite(summary_.outcome);
  on_root(job_.comm, [&] { summary_.displaced_to = files_.finish(summary_, job_.analysis != nullptr); });
}

std::optional<std::string> Recorder::after(const Iteration& step) {
  record(step);
  if (step.level == 0 && step.iteration == 0) starting_residual_ = step.residual;
  if (gives_up_ && gives_up_(step)) return "the start is too far from the solution";
  if (!job_.may_be_cancelled && step.iteration > 1 && --steps_to_go_ > 0) return std::nullopt;
  try {
    return confer(step);
  } catch (const std::exception& error) {  // the solver may be inside a call from PETSc
    failure_ = std::current_exception();
    return error.what();
  }
}

std::optional<std::string> Recorder::reason_to_stop() {
  std::optional<std::string> reason = job_.interruption(solver_->setup().solver.max_seconds);
  summary_.interrupted = reason.has_value();
  return reason;
}

/// The options of the eigensolver are read only after the run.
std::vector<std::string> Recorder::idle_settings() const {
  std::vector<std::string> warnings = solver_->idle_options();
  if (job_.idle_settings) std::ranges::move(job_.idle_settings(), std::back_inserter(warnings));
  if (judges_stability(job_))
    std::erase_if(warnings,
                  [](const std::string& warning) { return warning.find(" -stability_") != std::string::npos; });
  return warnings;
}

void Recorder::note(const std::string& text) {
  for (Watcher* watcher : job_.watchers) watcher->note(text);
}

void Recorder::record(const Iteration& step) {
  last_ = step;
  const double now = clock_.seconds();
  for (Watcher* watcher : job_.watchers) is_cancelled_ = !watcher->goes_on(step, now) || is_cancelled_;
  files_.add_to_history(step, now);
  if (step.time) timed_forces_.push_back({files_.earlier_time() + *step.time, step.forces});
  const bool due = now > std::exchange(stepped_at_, now) + slow_step || now > flushed_at_ + longest_unflushed;
  // Earlier results stay until the finest grid has made a step: some bad PETSc options show only then.
  const bool under_way = step.iteration > 0 && (step.level == 0 || now > longest_unrecorded);
  if (!due || !under_way || history_failure_) return;
  flushed_at_ = now;
  try {
    files_.flush_history();
  } catch (const std::exception&) {
    history_failure_ = std::current_exception();
  }
}

/// Signals, clocks and disks differ between ranks, so the ranks decide together what to do.
std::optional<std::string> Recorder::confer(const Iteration& step) {
  std::array<double, 4> news{job_.clock.seconds(), static_cast<double>(received_stop_signal()),
                             history_failure_ ? 1.0 : 0.0, is_cancelled_ ? 1.0 : 0.0};
  reduce(job_.comm, news, MPI_MAX);
  const auto [now, signal, cannot_write, cancelled] = news;
  const bool quick = now < std::exchange(conferred_at_, now) + 2 * slow_step;
  steps_to_go_ = stride_ = quick && step.iteration > 1 ? std::min(2 * stride_, longest_stride) : 1;

  if (cannot_write > 0) on_root(job_.comm, [&] { std::rethrow_exception(history_failure_); });
  const Case& setup = solver_->setup();
  summary_.interrupted = signal > 0 || cancelled > 0 || (setup.solver.max_seconds && now >= *setup.solver.max_seconds);
  if (signal > 0) return "signal " + signal_name(static_cast<int>(signal));
  if (cancelled > 0) return "cancelled";
  if (summary_.interrupted) return "wall-time limit reached (solver.max-seconds)";

  if (step.level == 0 && step.iteration > 0 && now >= saved_at_ + setup.output.checkpoint_seconds) {
    has_checkpoint_ = files_.save(snapshot(true), ResultFiles::Occasion::checkpoint, now) || has_checkpoint_;
    saved_at_ = reduced(job_.comm, job_.clock.seconds(), MPI_MAX);
  }
  return std::nullopt;
}

/// Does not communicate, since the other ranks may know nothing of the failure.
void Recorder::write_failure(const std::string& reason) noexcept {
  try {
    Summary summary = summary_;
    summary.setup = solver_->setup();
    summary.blocks = solver_->blocks();
    summary.error = {};
    summary.seconds = clock_.seconds();
    summary.outcome = {Status::stopped, "failed: " + reason, last_.level == 0 ? last_.iteration : 0,
                       last_.residual,  last_.forces,        summary_.outcome.work};
    files_.finish_with_failure(summary);
  } catch (const std::exception&) {
    return;  // the first failure is the one to report
  }
}

}  // namespace steadfast
