#include <nlohmann/json.hpp>

#include "core/collective.hpp"
#include "core/error.hpp"
#include "output/solution/restart.hpp"
#include "run/adaptation.hpp"
#include "run/case_identity.hpp"
#include "run/recorder.hpp"
#include "run/run.hpp"
#include "study/studies.hpp"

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

/// Follows a branch of solutions through the points of a polar. Each starts from the tangent at the last one that has
/// converged, the anchor. Every member is collective.
class BranchFollower {
 public:
  BranchFollower(const Sweep& sweep, const std::vector<StudyRun>& points) : sweep_(sweep), points_(points) {}

  /// Solves a point into its directory. If the prediction fails it is approached in smaller steps, and at last
  /// solved from the uniform stream.
  Summary solve(const Job& job, std::size_t point);

 private:
  void build(const Job& job, const Case& setup);
  Restart state_of(const Job& job, std::size_t anchor) const;
  void predict(const Job& job, std::size_t anchor, std::size_t point);
  void approach(double from, Restart state, double target, Recorder& recorder);

  const Sweep& sweep_;
  const std::vector<StudyRun>& points_;
  std::unique_ptr<Solver> solver_;
  std::optional<std::size_t> solver_at_;  ///< the point whose solution it holds
  std::optional<Restart> anchor_state_;   ///< if it is in no file
};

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

  Adaptation adaptation;
  if (run.setup.solver.accuracy) adaptation.reach_accuracy(job, run.setup, reload_domain(job, run.setup), recorder);

  const bool has_slope = recorder.converged() && !solver_->setup().flow.is_axisymmetric();
  Summary summary =
      recorder.finish(has_slope ? std::optional(recorder.solver().slope(Parameter::alpha).cl()) : std::nullopt);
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

void require_a_use_for(Parameter parameter, const Case& setup) {
  if (setup.time.step) throw InputError("a polar is made of steady states: leave out time.step");
  if (parameter == Parameter::mach && setup.flow.fluid == Fluid::incompressible) {
    throw InputError("--mach has no effect on an incompressible flow");
  }
  if (parameter == Parameter::reynolds && !setup.flow.model->viscous) {
    throw InputError("--reynolds needs a viscous flow.model");
  }
}

StudyForm form_of(const Case& setup, const Sweep& sweep) {
  const std::string swept = name_of(sweep.parameter);
  std::vector<std::string> columns{"alpha", "cl", "cd", "cm", "dcl_dalpha", "converged", "iterations", "seconds"};
  if (sweep.parameter != Parameter::alpha) columns.push_back(swept);
  add_further_columns(columns, setup.flow.transition == Transition::free);
  columns.insert(columns.end(), {"warnings", "cd_pressure", "error_cl", "error_cd", "error_cm"});
  const auto overview = [](const StudyCount& count) {
    return nlohmann::ordered_json{{"points", count.cases}, {"missing", count.cases - count.ended}}.dump(2) + "\n";
  };
  return {"polar", columns,
          [&sweep, swept](int row) {
            return CaseRecord::Keys{{swept, sweep.values[row]}};
          },
          overview};
}

}  // namespace

StudyResult run_polar(const Job& job, const Case& setup, const Sweep& sweep) {
  require_a_use_for(sweep.parameter, setup);
  const std::string swept = name_of(sweep.parameter);
  const Case first = case_at(setup, sweep.parameter, sweep.values[0]);
  Domain domain = prepare_domain(job, first, true);
  StudyResult polar;
  CaseIdentity identity;
  for (const double value : sweep.values) {
    const Case point = case_at(setup, sweep.parameter, value);
    // Every point's case and grid are checked before any is solved.
    if (!polar.runs.empty() && may_change_grid(sweep.parameter, setup)) {
      with_defaults(point, reload_domain(job, point));
    } else {
      with_defaults(point, domain);
    }
    polar.runs.emplace_back(point, fmt::format("{}_{}", swept, value), fmt::format("{} {:g}", swept, value),
                            broadcast(job.comm, identity.of(point)));
  }
  BranchFollower branch(sweep, polar.runs);
  solve_in_turn(job, first, std::move(domain), form_of(setup, sweep), polar,
                [&](const Job& of_point, std::size_t point) { return record_of(branch.solve(of_point, point)); });
  return polar;
}

}  // namespace steadfast
