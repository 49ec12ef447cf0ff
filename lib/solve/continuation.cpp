#include "solve/continuation.hpp"

#include <algorithm>

#include "core/tune.hpp"

namespace steadfast {
namespace {

constexpr double smallest_cfl = 1e-4;
constexpr double largest_cfl = 1e12;

}  // namespace

StepOrder Continuation::order_at(double cfl, const Supervisor& supervisor, double norm) const {
  const double wanted = norm < tune("late", 1e-5) * supervisor.start_norm ? tune("eta2", 0.05) : tune("eta", 0.15);
  return {.cfl = std::min(cfl, largest_cfl),
          .linear_tolerance = std::clamp(tune("aim", 0.7) * supervisor.goal_norm / norm, wanted, 0.5),
          .trials = static_cast<int>(tune("tries", 4)),
          .allowance = norm < bold_below_ ? tune("accept", 3) : 1};
}

StepOrder Continuation::first(const Supervisor& supervisor, double norm) {
  bold_below_ = HUGE_VAL;
  const double warm = std::max(tune("cfl1", 500), tune("warm", 1) * supervisor.start_norm / norm);
  const StepOrder order =
      order_at(first_cfl_.value_or(supervisor.near_solution ? warm : tune("cfl0", 5)), supervisor, norm);
  refreshed_at_ = order.cfl;
  age_ = 0;
  return order;
}

double Continuation::growth_after(const StepResult& result) const {
  if (result.length == 0) return 0.1;
  if (result.linear_ratio > tune("badlin", 0.5)) return 0.3;
  if (result.limited_share > tune("limited", 0.02)) return result.unsteady_ratio < tune("lr", 0.9) ? tune("limgrow", 1.3) : tune("limcut", 0.3);
  if (result.length < 1) return result.length < tune("short", 0.3) ? 0.5 : tune("half", 1);
  if (result.unsteady_ratio > 1) return tune("over", 1);
  const double growth = result.unsteady_ratio < tune("good", 0.3) ? tune("fast", 10) : tune("slow", 2);
  // With exact solves, a step that grows as the residual falls makes the end quadratic.
  return result.linear_ratio == 0 ? std::max(growth, result.norm_before / result.norm) : growth;
}

std::optional<StepOrder> Continuation::next(const Supervisor& supervisor, const StepOrder& last,
                                            const StepResult& result) {
  if (result.length == 1 && result.unsteady_ratio > 1) bold_below_ = tune("bold", 0.8) * result.norm_before;
  if (result.limited_share > 0 && last.cfl < tune("lowcfl", 30)) bold_below_ = HUGE_VAL;
  const double cfl = last.cfl * growth_after(result);
  if (cfl < smallest_cfl) return std::nullopt;
  StepOrder order = order_at(cfl, supervisor, result.norm);
  order.refresh = !(result.length == 1 && result.linear_ratio > 0 && result.unsteady_ratio < tune("rratio", 0.3) &&
                    refreshed_at_ >= tune("rcfl", 1e3) && result.norm < tune("rres", 1e-3) * supervisor.start_norm &&
                    age_ < tune("age", 2));
  age_ = order.refresh ? 0 : age_ + 1;
  if (order.refresh) refreshed_at_ = order.cfl;
  return order;
}

}  // namespace steadfast
