#include "solve/control/stopping_rule.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "discrete/loads/forces.hpp"

namespace steadfast {
namespace {

constexpr std::size_t steps_in_range = 20;

/// A new least residual counts as progress if it is this much of the one before.
constexpr double progress = 0.99;

struct Scales {
  double start = 0;      ///< the norm of the uniform state's residual
  double round_off = 0;  ///< a norm that rounding the fluxes can cause
};

double residual_norm(Discretization& grid, Vec state) {
  const OwnedVec residual = duplicate(state);
  grid.residual(state, residual);
  return norm_of(residual);
}

Scales scales_of(Discretization& grid) {
  const OwnedVec uniform = grid.make_vector();
  grid.set_uniform(uniform);
  return {residual_norm(grid, uniform), 2 * std::numeric_limits<double>::epsilon() * std::max(norm_of(uniform), 1.0)};
}

}  // namespace

Watch::Watch(Problem& problem, int level, Limits limits, Observer& observer)
    : problem_(problem), limits_(limits), observer_(observer) {
  last_.level = level;
  last_.residual = NAN;
}

std::optional<Ending> Watch::run(Stepper& stepper, bool near_solution, double tolerance, double drop) {
  const Scales scales = scales_of(problem_.grid);
  // Where the uniform state solves the case, its residual is round-off and no measure of another state's.
  const bool is_trivial = scales.start <= 100 * scales.round_off;
  Supervisor supervisor{.note = [&](const std::string& text) { observer_.note(text); },
                        .start_norm = is_trivial ? 1e14 * scales.round_off : scales.start,
                        .near_solution = near_solution};
  supervisor.goal_norm = tolerance * supervisor.start_norm;
  if (drop > 0)
    supervisor.goal_norm = std::max(supervisor.goal_norm, drop * residual_norm(problem_.grid, problem_.state));
  std::optional<Ending> ending;
  supervisor.proceed = [&](const Step& step) {
    if (step.iteration == 0) {
      least_norm_ = step.norm;
      least_at_ = last_.iteration;
    }
    ending = judge(step, supervisor);
    return !ending;
  };
  if (std::optional<Ending> failure = stepper.run(supervisor)) return failure;
  return ending && ending->status != Status::converged ? ending : std::nullopt;
}

std::optional<Ending> Watch::judge(const Step& step, const Supervisor& supervisor) {
  const int iteration = last_.iteration + (step.iteration > 0 ? 1 : 0);
  last_ = {last_.level,           iteration, step.norm / supervisor.start_norm, forces_of(problem_.grid), step.cfl,
           step.linear_iterations};
  std::optional<std::string> wish;
  if (!std::exchange(reported_, true) || step.iteration > 0) wish = observer_.after(last_);
  interrupted_ = wish.has_value();
  recent_.push_back(last_.forces);
  if (recent_.size() > steps_in_range) recent_.pop_front();

  const bool counts_steps = supervisor.goal_norm == 0;
  if (!counts_steps && step.norm <= supervisor.goal_norm) return Ending{Status::converged, {}};
  if (counts_steps && iteration == problem_.grid.setup().time.steps) return Ending{Status::finished, "time steps made"};
  if (wish) return Ending{Status::stopped, *wish};
  if (iteration >= limits_.max_iterations)
    return Ending{Status::stopped, "iteration limit reached" + range_of_forces()};
  if (step.norm < progress * least_norm_) {
    least_norm_ = step.norm;
    least_at_ = iteration;
  }
  if (counts_steps || iteration - least_at_ < std::max(limits_.patience, least_at_ / 2)) return std::nullopt;
  return Ending{Status::stopped,
                fmt::format("stalled: the residual has not fallen below {:.1e} in {} steps, so the flow may have no "
                            "steady state that this method can find{}",
                            least_norm_ / supervisor.start_norm, iteration - least_at_, range_of_forces())};
}

std::string Watch::range_of_forces() const {
  if (recent_.size() < 3) return {};
  const auto range = [&](double Forces::*force) {
    const auto [low, high] = std::ranges::minmax(recent_, {}, force);
    return fmt::format("{:.6g} to {:.6g}", low.*force, high.*force);
  };
  return fmt::format("; over the last {} steps cl ranged from {} and cd from {}", recent_.size() - 1,
                     range(&Forces::cl), range(&Forces::cd));
}

}  // namespace steadfast
