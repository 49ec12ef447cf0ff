#include "solve/continuation.hpp"

#include <algorithm>

#include "core/tune.hpp"

namespace steadfast {
namespace {

constexpr double smallest_cfl = 1e-4;
constexpr double largest_cfl = 1e12;

StepOrder order_at(double cfl, const Supervisor& supervisor, double norm) {
  const double wanted = norm < tune("late", 1e-5) * supervisor.start_norm ? tune("eta2", 0.03) : tune("eta", 0.1);
  return {.cfl = std::min(cfl, largest_cfl),
          .linear_tolerance = std::clamp(0.5 * supervisor.goal_norm / norm, wanted, 0.5),
          .trials = static_cast<int>(tune("tries", 4))};
}

}  // namespace

StepOrder Continuation::first(const Supervisor& supervisor, double norm) {
  const double warm = std::max(tune("cfl1", 100), tune("warm", 1) * supervisor.start_norm / norm);
  return order_at(first_cfl_.value_or(supervisor.near_solution ? warm : tune("cfl0", 10)), supervisor, norm);
}

std::optional<StepOrder> Continuation::next(const Supervisor& supervisor, const StepOrder& last,
                                            const StepResult& result) {
  double growth = 1;
  if (result.length == 0)
    growth = 0.1;
  else if (result.linear_ratio > tune("badlin", 0.5))
    growth = 0.3;
  else if (result.length == 1)
    growth = result.unsteady_ratio < tune("good", 0.3) ? tune("fast", 5) : tune("slow", 2);
  else if (result.length < tune("short", 0.3))
    growth = 0.5;
  // With exact solves, a step that grows as the residual falls makes the end quadratic.
  if (growth > 1 && result.linear_ratio == 0) growth = std::max(growth, result.norm_before / result.norm);
  if (last.cfl * growth < smallest_cfl) return std::nullopt;
  return order_at(last.cfl * growth, supervisor, result.norm);
}

}  // namespace steadfast
