#include <algorithm>

#include "solve/implicit/steppers.hpp"

// The constants are the same for every case. They were chosen for the least work over a mixed set of flows, and
// scripts/cold_starts.py checks that they are safe.
namespace steadfast {
namespace {

constexpr double cold_cfl = 5;
constexpr double warm_cfl = 500;
constexpr double smallest_cfl = 1e-4;
constexpr double largest_cfl = 1e12;

/// The relative tolerance of the linear solves, before and after the relative residual reaches `late_residual`.
constexpr double early_tolerance = 0.15, late_tolerance = 0.01, late_residual = 1e-5;

/// The further steps that one preconditioner may serve.
constexpr int longest_life = 4;

/// The linear model of a step was accurate if the unsteady residual fell to this share.
constexpr double accurate_model_ratio = 0.3;

/// Where a shock or the edge of a wake moves by a cell, a good step may raise the residual. The line search accepts one
/// such step, and another only after the residual has dropped to a new minimum. Newton's method could otherwise cycle
/// round a kink of the flux.
constexpr double max_residual_rise = 3, required_residual_drop = 0.8;
/// Below this CFL number a rising residual is the flow's own transient.
constexpr double transient_cfl = 30;

/// Where SST's limiter acts, the shear stress does not depend on the shear, so the exact Jacobian has no viscosity
/// there and its steps are wild. This share of the limiter's derivative is left out. It fades with the relative
/// residual, so that the end is still Newton's.
constexpr double limiter_lag = 0.3, fading_residual = 1e-4;

/// A start from a like flow has a high CFL number at once. If that grows faster than this before `late_residual`, a
/// step throws a separated shear layer across several cells, and the turbulence there takes dozens of steps to recover.
constexpr double wary_growth = 4;

double growth_after(const StepResult& result) {
  if (result.length == 0) return 0.1;
  if (result.linear_solve_failed()) return 0.3;
  if (result.limited_share > 0.02) return result.unsteady_ratio < 0.9 ? 1.3 : 0.3;
  if (result.length < 0.5) return 0.5;
  if (result.length < 1 || result.unsteady_ratio > 1) return 1;
  const double growth = result.unsteady_ratio < accurate_model_ratio ? 10 : 2;
  // With exact solves, a step that grows as the residual falls makes the end quadratic.
  return result.is_chord() ? std::max(growth, result.norm_before / result.norm) : growth;
}

/// A state may be all but steady with no solution near it, as when a front has to move on by a cell. Newton's method
/// then circles round that state. The flow itself leaves it, so once in a run it is followed, by steps that are
/// accurate.
class Escape {
 public:
  /// Nothing unless the next step is such a one.
  std::optional<StepOrder> next(const Goal& goal, const StepOrder& last, const StepResult& result) {
    if (!last.is_transient) {
      idle_steps_ = result.norm < 0.5 * norm_ ? 0 : idle_steps_ + 1;
      if (idle_steps_ == 0) norm_ = result.norm;
      const bool is_caught = idle_steps_ >= most_idle_steps && norm_ < nearly_steady * goal.uniform_norm;
      return is_caught && steps_ == 0 && !goal.has_free_fronts ? step_at(first_cfl) : std::nullopt;
    }
    const double growth =
        result.length == 0 ? 0.3 : std::clamp(std::sqrt(wanted_error / result.unsteady_ratio), 0.5, 2.0);
    return result.norm > escaped * norm_ ? step_at(growth * last.cfl) : std::nullopt;
  }

 private:
  /// It begins when so many steps have not halved a relative residual below the second number. It ends when that has
  /// fallen by the third.
  static constexpr int most_idle_steps = 10;
  static constexpr double nearly_steady = 1e-3, escaped = 0.05;
  /// Of a step, as its `unsteady_ratio`. One that runs against the flow's own development has at least 0.25.
  static constexpr double wanted_error = 0.1, largest_error = 0.5;
  static constexpr double first_cfl = 50, least_cfl = 1;
  static constexpr int most_steps = 150;

  std::optional<StepOrder> step_at(double cfl) {
    if (++steps_ > most_steps || cfl < least_cfl) return std::nullopt;
    return StepOrder{.cfl = std::min(cfl, largest_cfl),
                     .linear_tolerance = 0.3 * wanted_error,
                     .trials = 1,
                     .max_rise = largest_error,
                     .is_transient = true};
  }

  double norm_ = HUGE_VAL;  ///< before the idle steps
  int idle_steps_ = 0, steps_ = 0;
};

/// Pseudo-time continuation towards Newton's method. The CFL number grows as fast as the linear model of a step
/// proves accurate, and falls when the line search or the linear solver has trouble.
class Continuation : public StepControl {
 public:
  explicit Continuation(std::optional<double> first_cfl) : first_cfl_(first_cfl) {}

  StepOrder first(const Goal& goal, double norm) override {
    const double suited = goal.near_solution ? std::max(warm_cfl, goal.uniform_norm / norm) : cold_cfl;
    may_rise_below_ = HUGE_VAL;
    refreshed_at_ = first_cfl_.value_or(suited);
    age_ = 0;
    escape_ = {};
    return order_at(refreshed_at_, goal, norm);
  }

  std::optional<StepOrder> next(const Goal& goal, const StepOrder& last, const StepResult& result) override {
    if (result.length == 1 && result.unsteady_ratio > 1) may_rise_below_ = required_residual_drop * result.norm_before;
    if (result.limited_share > 0 && last.cfl < transient_cfl) may_rise_below_ = HUGE_VAL;
    if (std::optional<StepOrder> order = escape_.next(goal, last, result)) return order;
    const bool is_wary = goal.may_stall && goal.near_solution && result.norm > late_residual * goal.uniform_norm;
    const double cfl =
        last.is_transient ? warm_cfl : last.cfl * std::min(growth_after(result), is_wary ? wary_growth : HUGE_VAL);
    if (cfl < smallest_cfl) return std::nullopt;
    StepOrder order = order_at(cfl, goal, result.norm);
    order.refresh = !keeps_preconditioner(goal, result);
    age_ = order.refresh ? 0 : age_ + 1;
    if (order.refresh) refreshed_at_ = order.cfl;
    return order;
  }

 private:
  StepOrder order_at(double cfl, const Goal& goal, double norm) const {
    const double wanted = norm < late_residual * goal.uniform_norm ? late_tolerance : early_tolerance;
    const double enough_to_finish = 0.7 * goal.final_norm / norm;
    return {.cfl = std::min(cfl, largest_cfl),
            .linear_tolerance = std::clamp(enough_to_finish, wanted, 0.5),
            .trials = 4,
            .max_rise = norm < may_rise_below_ ? max_residual_rise : 1,
            .limiter_lag = limiter_lag * std::min(1.0, norm / (fading_residual * goal.uniform_norm))};
  }

  /// Near the solution and at long time steps, the Jacobian hardly changes from step to step.
  bool keeps_preconditioner(const Goal& goal, const StepResult& result) const {
    const bool went_well =
        result.length == 1 && result.linear_ratio.has_value() && result.unsteady_ratio < accurate_model_ratio;
    return went_well && age_ < longest_life && refreshed_at_ >= 1e3 && result.norm < 1e-3 * goal.uniform_norm;
  }

  std::optional<double> first_cfl_;
  double may_rise_below_ = 0;  ///< the norm below which a step may raise the residual
  double refreshed_at_ = 0;    ///< the CFL number of the preconditioner
  Escape escape_;
  int age_ = 0;  ///< of the preconditioner, in steps
};

}  // namespace

std::unique_ptr<StepControl> make_continuation(std::optional<double> first_cfl) {
  return std::make_unique<Continuation>(first_cfl);
}

}  // namespace steadfast
