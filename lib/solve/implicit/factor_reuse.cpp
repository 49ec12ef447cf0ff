#include "solve/implicit/factor_reuse.hpp"

#include <algorithm>

namespace steadfast {
namespace {

/// From a state near the solution, factors made at a small CFL number would be out of date at once.
constexpr double warm_cfl = 1e4;

/// With such a preconditioner an iteration gains much, so the linear solves are tighter than Newton-Krylov's.
constexpr double loosest_tolerance = 1e-2;
constexpr double tightest_tolerance = 1e-8;

constexpr double infinite_cfl = 1e12;

bool is_chord(const StepResult& result) { return result.linear_ratio == 0; }

}  // namespace

StepOrder FactorReuse::first(const Supervisor& supervisor, double norm) {
  StepOrder order = continuation_.first(supervisor, norm);
  if (supervisor.near_solution && !settings_.cfl) order.cfl = std::max(order.cfl, warm_cfl);
  order.linear_tolerance = loosest_tolerance;
  order.refresh = !keep_ || !supervisor.near_solution;
  return order;
}

/// Factors pay while the last step bought its fall in the residual more cheaply than they have on average, their
/// making included; and whenever finishing with them would cost less than new ones.
bool FactorReuse::still_pay(const Supervisor& supervisor, const StepOrder& last, const StepResult& result) {
  const double fall = is_chord(result) ? result.norm / result.norm_before : result.linear_ratio;
  const double gain = -std::log(std::max(fall, square(last.linear_tolerance)));
  const double work = std::max(result.linear_iterations, 1);
  spent_ += work;
  gained_ += gain;
  if (!(gain > 0)) return false;
  const double price = work / gain;
  if (price * std::log(result.norm / supervisor.goal_norm) < result.refresh_cost) return true;
  // A chord step keeps the time step of its factors, so its price says nothing of what a longer one would gain.
  return !is_chord(result) && price * gained_ <= spent_;
}

std::optional<StepOrder> FactorReuse::next(const Supervisor& supervisor, const StepOrder& last,
                                           const StepResult& result) {
  if (result.refresh_cost == 0) return continuation_.next(supervisor, last, result);
  if (last.refresh) {
    age_ = 0;
    spent_ = result.refresh_cost;
    gained_ = 0;
  }
  const bool failed = is_chord(result) ? result.length < 1 : result.linear_ratio > 0.5;
  const bool pay = still_pay(supervisor, last, result);
  keep_ = !failed && (settings_.reuse ? age_ < *settings_.reuse : pay);
  ++age_;

  // Where old factors failed, the time step is not to blame.
  std::optional<StepOrder> order = failed && !last.refresh ? last : continuation_.next(supervisor, last, result);
  if (!order) return order;
  order->refresh = !keep_;
  if (order->cfl > last.cfl)
    order->cfl =
        std::clamp(last.cfl * result.norm_before / result.norm, order->cfl, std::max(order->cfl, infinite_cfl));
  if (keep_ && is_chord(result)) order->cfl = last.cfl;
  // Eisenstat and Walker's second choice, which keeps the convergence quadratic.
  order->linear_tolerance =
      std::min(loosest_tolerance, std::max({square(result.norm / result.norm_before), tightest_tolerance,
                                            0.01 * supervisor.goal_norm / result.norm}));
  return order;
}

}  // namespace steadfast
