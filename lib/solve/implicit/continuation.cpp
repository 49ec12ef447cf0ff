#include "solve/implicit/continuation.hpp"

#include <algorithm>

// The constants are the same for every case. They were chosen for the least work over a mixed set of flows, and
// scripts/cold_starts.py checks that they are safe.
namespace steadfast {
namespace {

constexpr double cold_cfl = 5;
constexpr double warm_cfl = 500;
constexpr double smallest_cfl = 1e-4;
constexpr double largest_cfl = 1e12;

/// The relative tolerance of the linear solves, before and after the relative residual reaches `late`.
constexpr double early_tolerance = 0.15, late_tolerance = 0.05, late = 1e-5;

/// The linear model of a step was true if the unsteady residual fell to this share.
constexpr double true_model = 0.3;

/// Where a shock or the edge of a wake moves by a cell, a good step may raise the residual: by this factor at most,
/// and only once before a new low, since Newton's method could otherwise cycle round a kink of the flux.
constexpr double boldness = 3, new_low = 0.8;

/// Below this CFL number a rising residual is the flow's own transient.
constexpr double transient_cfl = 30;

double growth_after(const StepResult& result) {
  if (result.length == 0) return 0.1;
  if (result.linear_ratio > 0.5) return 0.3;
  if (result.limited_share > 0.02) return result.unsteady_ratio < 0.9 ? 1.3 : 0.3;
  if (result.length < 0.5) return 0.5;
  if (result.length < 1 || result.unsteady_ratio > 1) return 1;
  const double growth = result.unsteady_ratio < true_model ? 10 : 2;
  // With exact solves, a step that grows as the residual falls makes the end quadratic.
  return result.linear_ratio == 0 ? std::max(growth, result.norm_before / result.norm) : growth;
}

}  // namespace

StepOrder Continuation::order_at(double cfl, const Supervisor& supervisor, double norm) const {
  const double wanted = norm < late * supervisor.start_norm ? late_tolerance : early_tolerance;
  const double enough_to_finish = 0.7 * supervisor.goal_norm / norm;
  return {.cfl = std::min(cfl, largest_cfl),
          .linear_tolerance = std::clamp(enough_to_finish, wanted, 0.5),
          .trials = 4,
          .allowance = norm < bold_below_ ? boldness : 1};
}

/// Near the solution and at long time steps, the Jacobian hardly changes from step to step.
bool Continuation::keeps_preconditioner(const Supervisor& supervisor, const StepResult& result) const {
  const bool went_well = result.length == 1 && result.linear_ratio > 0 && result.unsteady_ratio < true_model;
  return went_well && age_ < 2 && refreshed_at_ >= 1e3 && result.norm < 1e-3 * supervisor.start_norm;
}

StepOrder Continuation::first(const Supervisor& supervisor, double norm) {
  const double suited = supervisor.near_solution ? std::max(warm_cfl, supervisor.start_norm / norm) : cold_cfl;
  bold_below_ = HUGE_VAL;
  refreshed_at_ = first_cfl_.value_or(suited);
  age_ = 0;
  return order_at(refreshed_at_, supervisor, norm);
}

std::optional<StepOrder> Continuation::next(const Supervisor& supervisor, const StepOrder& last,
                                            const StepResult& result) {
  if (result.length == 1 && result.unsteady_ratio > 1) bold_below_ = new_low * result.norm_before;
  if (result.limited_share > 0 && last.cfl < transient_cfl) bold_below_ = HUGE_VAL;
  const double cfl = last.cfl * growth_after(result);
  if (cfl < smallest_cfl) return std::nullopt;
  StepOrder order = order_at(cfl, supervisor, result.norm);
  order.refresh = !keeps_preconditioner(supervisor, result);
  age_ = order.refresh ? 0 : age_ + 1;
  if (order.refresh) refreshed_at_ = order.cfl;
  return order;
}

}  // namespace steadfast
