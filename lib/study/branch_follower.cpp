#include "study/branch_follower.hpp"

#include <fmt/format.h>

#include <cmath>

#include "run/run.hpp"
#include "study/ranges.hpp"

namespace steadfast {
namespace {

/// The shortest step towards a hard point is its distance over this.
constexpr int most_parts = 8;

/// Lets a solver find that the state it was given is converged, and no more.
class Glance : public Observer {
  std::optional<std::string> after(const Iteration& step) override {
    return step.iteration > 0 ? std::optional<std::string>("not a solution") : std::nullopt;
  }
  void note(const std::string& /*text*/) override {}
};

}  // namespace

void BranchFollower::anchor_at(const PolarPoint& point) {
  anchor_ = point;
  anchor_state_.reset();
  solver_is_at_anchor_ = false;
}

Summary BranchFollower::solve(const PolarPoint& point) {
  const Stopwatch clock;
  const std::filesystem::path& checkpoint = point.earlier.checkpoint;
  const std::filesystem::path start = anchor_ || !checkpoint.empty() ? checkpoint : point.setup.solver.start;
  if (anchor_ && start.empty()) {
    predict(*anchor_, point);
  } else {
    build(point.setup);
    if (!start.empty()) start_from_file(job_, *solver_, start);
  }

  ResultFiles files(job_.comm, point.setup, start, segments_, point.fingerprint);
  Recorder recorder(job_, *solver_, files, display_, clock);
  recorder.solve();
  if (recorder.may_retry() && anchor_) approach(*anchor_, point.value, recorder);
  if (recorder.may_retry() && (anchor_ || !start.empty())) {
    solver_->move_to(parameter_, point.value);
    recorder.solve_cold();
  }

  StudyMark mark{point.fingerprint};
  if (recorder.converged() && !solver_->setup().flow.is_axisymmetric())
    mark.dcl_dalpha = solver_->slope(Parameter::alpha).cl;
  Summary summary = recorder.finish(mark);
  solver_is_at_anchor_ = summary.succeeded();
  if (solver_is_at_anchor_) {
    anchor_ = point;
    if (!point.setup.output.has_files()) anchor_state_ = {solver_->field(), solver_->setup().flow};
  }
  return summary;
}

void BranchFollower::build(const Case& setup) {
  const Domain domain = reload_domain(job_, setup);
  segments_ = domain.segments;
  solver_.reset();
  solver_ = std::make_unique<Solver>(job_.comm, setup, domain);
  solver_->prepare_slopes();
}

Restart BranchFollower::state_of(const PolarPoint& anchor) const {
  if (anchor_state_) return *anchor_state_;
  return read_restart(job_.comm, anchor.setup.output.directory / "solution.h5", solver_->field());
}

void BranchFollower::predict(const PolarPoint& anchor, const PolarPoint& point) {
  if (!solver_is_at_anchor_) {
    build(anchor.setup);
    const Restart state = state_of(anchor);
    solver_->start_from(state.field, state.flow);
    Glance glance;
    solver_->solve(glance);
  }
  solver_->move_to(parameter_, point.value);
  if (!may_change_grid(parameter_, point.setup)) return;

  const bool is_cold = solver_->is_cold();
  const FlowField prediction = solver_->field();
  Case setup = point.setup;
  setup.flow = solver_->setup().flow;
  build(setup);
  if (!is_cold) solver_->start_from(prediction, setup.flow);
}

void BranchFollower::approach(const PolarPoint& anchor, double target, Recorder& recorder) {
  const auto value_at = [&](int part) {
    return std::lerp(anchor.value, target, static_cast<double>(part) / most_parts);
  };
  Restart last_good = state_of(anchor);
  int reached = 0;
  for (int step = most_parts / 2; step > 0 && recorder.may_retry(); step /= 2) {
    display_.note(fmt::format("approaching from {} {:g} in steps of {:g}", name_of(parameter_), value_at(reached),
                              value_at(step) - anchor.value));
    place_at(value_at(reached), last_good);
    if (recorder.solve() != Status::converged) return;
    while (reached < most_parts) {
      solver_->move_to(parameter_, value_at(reached + step));
      if (recorder.solve() != Status::converged) break;
      reached += step;
      last_good = {solver_->field(), solver_->setup().flow};
    }
  }
}

void BranchFollower::place_at(double value, const Restart& state) {
  solver_->move_to(parameter_, value);
  solver_->start_from(state.field, state.flow);
}

}  // namespace steadfast
