#include "study/branch_follower.hpp"

#include <fmt/format.h>

#include <cmath>

#include "run/run.hpp"

namespace steadfast {
namespace {

/// The shortest step towards a hard point is its distance over this.
constexpr int most_parts = 8;

/// Lets a solver find that the state it was given is converged, and no more.
class FirstStepOnly : public Observer {
  std::optional<std::string> after(const Iteration& step) override {
    return step.iteration > 0 ? std::optional<std::string>("not a solution") : std::nullopt;
  }
};

}  // namespace

Summary BranchFollower::solve(const Job& job, std::size_t point) {
  const Stopwatch clock;
  const StudyRun& run = points_[point];
  std::optional<std::size_t> anchor;
  for (std::size_t before = point; before-- > 0 && !anchor;) {
    if (points_[before].has_succeeded()) anchor = before;
  }
  const std::filesystem::path start = anchor || !run.checkpoint.empty() ? run.checkpoint : run.setup.solver.start;
  ResultFiles files(job.comm, run.setup, start);
  if (anchor && start.empty()) {
    predict(job, *anchor, point);
  } else {
    build(job, run.setup);
  }
  if (!start.empty()) {
    const Restart state = read_restart(job.comm, start, solver_->field());
    solver_->start_from(state.field, state.flow);
  }

  Recorder recorder(job, *solver_, files, clock);
  recorder.solve();
  if (recorder.may_retry() && anchor)
    approach(sweep_.values[*anchor], state_of(job, *anchor), sweep_.values[point], recorder);
  if (recorder.may_retry() && (anchor || !start.empty())) {
    solver_->move_to(sweep_.parameter, sweep_.values[point]);
    recorder.solve_cold();
  }

  const bool has_slope = recorder.converged() && !solver_->setup().flow.is_axisymmetric();
  Summary summary = recorder.finish(has_slope ? std::optional(solver_->slope(Parameter::alpha).cl()) : std::nullopt);
  solver_at_ = summary.succeeded() ? std::optional(point) : std::nullopt;
  if (solver_at_ && !run.setup.output.has_files()) anchor_state_ = {solver_->field(), solver_->setup().flow};
  return summary;
}

void BranchFollower::build(const Job& job, const Case& setup) {
  const Domain domain = reload_domain(job, setup);
  solver_.reset();
  solver_ = std::make_unique<Solver>(job.comm, setup, domain);
  solver_->prepare_slopes();
}

Restart BranchFollower::state_of(const Job& job, std::size_t anchor) const {
  if (anchor_state_) return *anchor_state_;
  return read_restart(job.comm, points_[anchor].setup.output.directory / "solution.h5", solver_->field());
}

void BranchFollower::predict(const Job& job, std::size_t anchor, std::size_t point) {
  if (solver_at_ != anchor) {
    build(job, points_[anchor].setup);
    const Restart state = state_of(job, anchor);
    solver_->start_from(state.field, state.flow);
    FirstStepOnly observer;
    solver_->solve(observer);
  }
  solver_->move_to(sweep_.parameter, sweep_.values[point]);
  Case setup = points_[point].setup;
  if (!may_change_grid(sweep_.parameter, setup)) return;

  const bool is_cold = solver_->is_cold();
  const FlowField prediction = solver_->field();
  setup.flow = solver_->setup().flow;
  build(job, setup);
  if (!is_cold) solver_->start_from(prediction, setup.flow);
}

/// `state` is the solution at the value `from`.
void BranchFollower::approach(double from, Restart state, double target, Recorder& recorder) {
  const auto value_at = [&](int part) { return std::lerp(from, target, static_cast<double>(part) / most_parts); };
  int reached = 0;
  for (int step = most_parts / 2; step > 0 && recorder.may_retry(); step /= 2) {
    recorder.note(fmt::format("approaching from {} {:g} in steps of {:g}", name_of(sweep_.parameter), value_at(reached),
                              value_at(step) - from));
    solver_->move_to(sweep_.parameter, value_at(reached));
    solver_->start_from(state.field, state.flow);
    if (recorder.solve() != Status::converged) return;
    while (reached < most_parts) {
      solver_->move_to(sweep_.parameter, value_at(reached + step));
      if (recorder.solve() != Status::converged) break;
      reached += step;
      state = {solver_->field(), solver_->setup().flow};
    }
  }
}

}  // namespace steadfast
