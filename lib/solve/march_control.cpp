#include "solve/march_control.hpp"

#include <algorithm>

namespace steadfast {
namespace {

constexpr double smallest_cfl = 1e-3;
constexpr double cut = 0.5;
constexpr double recovery = 1.1;
constexpr int window_steps = 40;

/// Old factors serve only once the relative residual is below this, and the state changes slowly.
constexpr double end_of_transient = 0.1;

// The unsteady ratio tells an unstable march from a flow that is still on its way, whose residual may rise too: it
// is small whenever the implicit step was solved well.
constexpr double explosive_ratio = 1.3;
constexpr int explosive_steps = 3;
constexpr double stagnant_ratio = 0.9;

}  // namespace

double MarchControl::wanted_cfl(const Supervisor& supervisor, double norm) const {
  return std::min(ceiling_, settings_.cfl * std::max(1.0, supervisor.start_norm / norm));
}

StepOrder MarchControl::first(const Supervisor& supervisor, double norm) {
  if (order_ && supervisor.near_solution) return *order_;
  *this = MarchControl(settings_);
  return order_.emplace(StepOrder{.cfl = wanted_cfl(supervisor, norm)});
}

void MarchControl::adjust_ceiling(double cfl, const StepResult& result) {
  growing_steps_ = result.unsteady_ratio > explosive_ratio ? growing_steps_ + 1 : 0;
  bool unstable = result.length < 1 || growing_steps_ == explosive_steps;
  if (!unstable) {
    window_.log_norms += std::log(result.norm);
    window_.log_ratios += std::log(result.unsteady_ratio);
    if (++window_.steps < window_steps) return;
    const double fall = previous_ ? (previous_->log_norms - window_.log_norms) / window_steps : 0;
    const bool solved_badly = window_.log_ratios > window_steps * std::log(stagnant_ratio);
    unstable = previous_ && fall < 0.005 && solved_badly;
    if (!solved_badly) ceiling_ = std::min(settings_.max_cfl, ceiling_ * recovery);
  }
  previous_ = unstable ? std::nullopt : std::optional(window_);
  window_ = {};
  if (!unstable) return;
  ceiling_ = cut * cfl;
  growing_steps_ = 0;
}

std::optional<StepOrder> MarchControl::next(const Supervisor& supervisor, const StepOrder& last,
                                            const StepResult& result) {
  adjust_ceiling(last.cfl, result);
  if (ceiling_ < std::min(smallest_cfl, settings_.max_cfl)) return order_ = std::nullopt;
  const double cfl = wanted_cfl(supervisor, result.norm);
  const bool is_calm = result.norm < end_of_transient * supervisor.start_norm && result.limited_share == 0;
  const bool refresh = age_ >= settings_.reuse || !is_calm || last.cfl > ceiling_ || cfl > 2 * last.cfl;
  age_ = refresh ? 0 : age_ + 1;
  return order_ = StepOrder{.cfl = refresh ? cfl : last.cfl, .refresh = refresh};
}

}  // namespace steadfast
