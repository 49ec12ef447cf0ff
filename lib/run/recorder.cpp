#include "run/recorder.hpp"

#include <array>
#include <cmath>

#include "core/collective.hpp"
#include "core/error.hpp"
#include "platform/stop_signals.hpp"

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

void mark_not_finite(Outcome& outcome) {
  if (outcome.status != Status::diverged) outcome.reason = "the solution is not finite";
  outcome.status = Status::diverged;
}

}  // namespace

Recorder::Recorder(const Job& job, Solver& solver, ResultFiles& files, Display& display, Stopwatch clock)
    : job_(job), solver_(solver), files_(files), display_(display), clock_(clock) {
  summary_.ranks = size_of(job.comm);
  summary_.blocks = solver.blocks();
  saved_at_ = reduced(job.comm, job.clock.seconds(), MPI_MAX);
}

Status Recorder::solve(std::function<bool(const Iteration&)> gives_up) {
  gives_up_ = std::move(gives_up);
  try {
    Outcome outcome = solver_.solve(*this);
    if (failure_) std::rethrow_exception(failure_);
    const Forces& forces = outcome.forces;
    if (!std::isfinite(outcome.residual + forces.cl + forces.cd + forces.cm)) mark_not_finite(outcome);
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

Status Recorder::solve_cold() {
  display_.note("starting again from the uniform stream");
  solver_.reset();
  return solve();
}

Summary Recorder::finish(const std::optional<StudyMark>& mark) {
  summary_.seconds = clock_.seconds();
  summary_.setup = solver_.setup();
  summary_.setup.output.directory = files_.directory();
  MeshSettings& mesh = summary_.setup.mesh;
  if (mesh.file.empty() && !mesh.size) mesh.size = {summary_.blocks.back().ni + 1, summary_.blocks.back().nj + 1};
  summary_.study = mark;
  summary_.idle_settings = idle_settings();
  const FlowSettings& flow = summary_.setup.flow;
  const double stream_speed = flow.fluid == Fluid::compressible ? flow.mach.value_or(1) : 1;
  if (summary_.outcome.status != Status::diverged)
    summary_.statistics = statistics_of(timed_forces_, summary_.setup.reference.size() / stream_speed);
  try {
    const bool diverged = summary_.outcome.status == Status::diverged;
    summary_.warnings = diverged ? solver_.input_warnings() : solver_.warnings();
    if (!diverged && !summary_.setup.time.step && (job_.analysis == nullptr || !job_.analysis->judges_stability())) {
      if (const std::optional<std::string> warning = solver_.instability_warning())
        summary_.warnings.push_back(*warning);
    }
    summary_.boundaries = solver_.boundaries();
    if (!diverged) summary_.transition = solver_.transition();
    const auto occasion = diverged ? ResultFiles::Occasion::divergence : ResultFiles::Occasion::end;
    on_root(job_.comm, [&] {
      if (history_failure_) std::rethrow_exception(history_failure_);
    });
    const std::optional<std::string> saved = files_.save(solver_, occasion, summary_.seconds);
    summary_.solution = saved.value_or("");
    if (!saved) mark_not_finite(summary_.outcome);
    on_root(job_.comm, [&] {
      files_.flush_history();
      files_.write_summary(summary_);
    });
  } catch (const std::exception& error) {
    write_failure(error.what());
    throw;
  }
  // The results are whole without it, so they stay if it does not fit.
  if (summary_.setup.output.cgns) on_root(job_.comm, [&] { files_.write_cgns(summary_.setup.flow); });
  if (job_.follower != nullptr) job_.follower->has_ended(solver_, summary_);
  return summary_;
}

std::optional<std::string> Recorder::after(const Iteration& step) {
  record(step);
  if (step.level == 0 && step.iteration == 0) starting_residual_ = step.residual;
  if (step.level == 0 && gives_up_ && gives_up_(step)) return "the start is too far from the solution";
  if (job_.follower == nullptr && step.iteration > 1 && --steps_to_go_ > 0) return std::nullopt;
  try {
    return confer(step);
  } catch (const std::exception& error) {  // the solver may be inside a call from PETSc
    failure_ = std::current_exception();
    return error.what();
  }
}

std::optional<std::string> Recorder::reason_to_stop() {
  const std::optional<double> limit = solver_.setup().solver.max_seconds;
  std::optional<std::string> reason = interruption_of(job_, limit);
  summary_.interrupted = reason.has_value();
  return reason;
}

/// The options of the eigensolver are read only after the run.
std::vector<std::string> Recorder::idle_settings() const {
  std::vector<std::string> warnings = solver_.idle_options();
  if (job_.idle_settings) std::ranges::move(job_.idle_settings(), std::back_inserter(warnings));
  if (job_.analysis != nullptr && job_.analysis->judges_stability())
    std::erase_if(warnings,
                  [](const std::string& warning) { return warning.find(" -stability_") != std::string::npos; });
  return warnings;
}

void Recorder::note(const std::string& text) { display_.note(text); }

void Recorder::record(const Iteration& step) {
  last_ = step;
  const double now = clock_.seconds();
  display_.show(step, now);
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
  const bool goes_on = job_.follower == nullptr || job_.follower->goes_on(step, clock_.seconds());
  std::array<double, 4> news{job_.clock.seconds(), static_cast<double>(received_stop_signal()),
                             history_failure_ ? 1.0 : 0.0, goes_on ? 0.0 : 1.0};
  reduce(job_.comm, news, MPI_MAX);
  const auto [now, signal, cannot_write, cancelled] = news;
  const bool quick = now < std::exchange(conferred_at_, now) + 2 * slow_step;
  steps_to_go_ = stride_ = quick && step.iteration > 1 ? std::min(2 * stride_, longest_stride) : 1;

  if (cannot_write > 0) on_root(job_.comm, [&] { std::rethrow_exception(history_failure_); });
  const Case& setup = solver_.setup();
  summary_.interrupted = signal > 0 || cancelled > 0 || (setup.solver.max_seconds && now >= *setup.solver.max_seconds);
  if (signal > 0) return "signal " + signal_name(static_cast<int>(signal));
  if (cancelled > 0) return "cancelled";
  if (summary_.interrupted) return "wall-time limit reached (solver.max-seconds)";

  if (step.level == 0 && step.iteration > 0 && now >= saved_at_ + setup.output.checkpoint_seconds) {
    files_.save(solver_, ResultFiles::Occasion::checkpoint, now);
    saved_at_ = reduced(job_.comm, job_.clock.seconds(), MPI_MAX);
  }
  return std::nullopt;
}

/// Does not communicate, since the other ranks may know nothing of the failure.
void Recorder::write_failure(const std::string& reason) noexcept {
  try {
    Summary summary = summary_;
    summary.setup = solver_.setup();
    summary.seconds = clock_.seconds();
    summary.outcome = {Status::stopped, "failed: " + reason, last_.level == 0 ? last_.iteration : 0,
                       last_.residual,  last_.forces,        summary_.outcome.work};
    files_.write_failure(summary);
  } catch (const std::exception&) {
    return;  // the first failure is the one to report
  }
}

}  // namespace steadfast
