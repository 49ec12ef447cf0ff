#include "solve/control/driver.hpp"

#include <algorithm>
#include <limits>

#include "discrete/functionals/forces.hpp"

namespace steadfast {
namespace {

/// The relative residual that round-off must allow: the default of `solver.tolerance`.
constexpr double reachable = 1e-10;

/// In degrees. Below it, few airfoils have much separated flow.
constexpr double stalling_angle = 9;

struct Scales {
  double uniform;  ///< the norm of the uniform stream's residual
  double measure;  ///< what relative residuals are measured against
};

Scales scales_of(const Residual& residual) {
  const double norm = residual.uniform_norm();
  const double round_off =
      2 * std::numeric_limits<double>::epsilon() * std::max(norm_of(residual.uniform_state()), 1.0);
  // Where the uniform stream solves the case, its residual is round-off and no measure of another state's.
  if (norm <= 100 * round_off) return {1e14 * round_off, 1e14 * round_off};
  // Where it nearly does, or where the pressure varies only in its last digits, the default tolerance would otherwise
  // ask for less than round-off.
  return {norm, std::max(norm, 0.05 * round_off * residual.scaling().noise() / reachable)};
}

}  // namespace

Driver::Driver(Problem& problem, int level, Limits limits, Observer& observer)
    : problem_(problem), observer_(&observer), rule_(limits), last_{level, 0, NAN, {}} {}

std::optional<Ending> Driver::converge(Stepper& stepper, const Target& target) {
  const Scales scales = scales_of(problem_.residual);
  measure_ = scales.measure;
  goal_.uniform_norm = scales.uniform;
  const double first_norm = target.drop + target.trial.drop > 0 ? problem_.residual.norm_at(problem_.state) : 0;
  goal_.final_norm = std::max(
      {target.tolerance * scales.uniform, std::min(target.tolerance, reachable) * measure_, target.drop * first_norm});
  starts_near_ = target.near_solution;
  trial_ = target.trial;
  trial_norm_ = trial_.drop * first_norm;
  start_again();
  if (std::optional<Ending> failure = run(stepper)) return failure;
  return ending_ && ending_->status != Status::converged ? ending_ : std::nullopt;
}

void Driver::take_stock() {
  last_.residual = problem_.residual.norm_at(problem_.state) / scales_of(problem_.residual).measure;
  last_.forces = forces_of(problem_.residual, problem_.state);
}

std::optional<Ending> Driver::run(Stepper& stepper, Stage stage) {
  goal_.near_solution = starts_near_ || steps_.value_or(0) > 0;
  goal_.has_free_fronts = problem_.equations().has_free_fronts();
  const FlowSettings& flow = problem_.equations().definition().flow;
  goal_.may_stall = flow.model->viscous && !goal_.has_free_fronts && std::abs(flow.alpha) > stalling_angle;
  stage_ = std::move(stage);
  return stepper.take_steps(*this);
}

void Driver::start_again() {
  steps_.reset();
  ending_.reset();
}

bool Driver::begin(double norm, std::optional<double> time) { return conclude({.norm = norm, .time = time}, true); }

bool Driver::is_asked_to_stop() {
  if (is_interrupted_ || observer_ == nullptr) return is_interrupted_;
  if (const std::optional<std::string> wish = observer_->reason_to_stop()) {
    is_interrupted_ = true;
    ending_ = Ending{Status::stopped, *wish};
  }
  return is_interrupted_;
}

bool Driver::accept(const Step& step) {
  --stage_.most_steps;
  return conclude(step, false);
}

bool Driver::conclude(const Step& step, bool is_start) {
  // The start of a later stage is the end of the one before, which has been reported.
  if (!is_start || !steps_) report(step, is_start);
  return !is_over() && stage_.most_steps > 0 && !(stage_.is_finished && stage_.is_finished(step));
}

void Driver::report(const Step& step, bool is_start) {
  steps_ = is_start ? 0 : steps_.value_or(0) + 1;
  last_ = {
      last_.level, last_.iteration + (is_start ? 0 : 1), step.norm / measure_, {}, step.cfl, step.linear_iterations,
      step.time};
  if (observer_ == nullptr) return;

  last_.forces = forces_of(problem_.residual, problem_.state);
  std::optional<std::string> wish;
  // A later run on this grid, as in the search for a lift, starts under a number that the observer has seen.
  if (!std::exchange(has_reported_, true) || !is_start) wish = observer_->after(last_);
  is_interrupted_ = wish.has_value();
  if (is_start || step.is_transient) rule_.start_at(last_);
  ending_ = rule_.judge(last_, step.norm <= goal_.final_norm, wish);
  if (step.norm <= trial_norm_) trial_ = {};
  if (!ending_ && steps_ >= trial_.steps)
    ending_ = {Status::stopped, "stalled: the start is too far from a solution", Ending::Cause::stall};
}

void Driver::note(const std::string& text) const {
  if (observer_ != nullptr) observer_->note(text);
}

}  // namespace steadfast
