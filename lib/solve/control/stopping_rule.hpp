#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "solve/outcome.hpp"

namespace steadfast {

struct Limits {
  int max_iterations = 0;
  int patience = 0;                 ///< steps without a new least residual, after which a run has stalled
  std::optional<int> time_steps{};  ///< of a time-accurate run, which neither converges nor stalls
};

/// Decides from a run's history whether it is over.
class StoppingRule {
 public:
  explicit StoppingRule(Limits limits = {}) : limits_(limits) {}

  /// Progress is measured from this state on.
  void start_at(const Iteration& first) { least_ = first; }
  /// `wish` is the observer's reason to stop, if it has one.
  std::optional<Ending> judge(const Iteration& now, bool is_on_target, const std::optional<std::string>& wish) {
    recent_.push_back(now.forces);
    if (recent_.size() > steps_in_range) recent_.pop_front();
    if (!limits_.time_steps && is_on_target) return Ending{Status::converged, {}};
    if (now.iteration == limits_.time_steps) return Ending{Status::finished, "time steps made"};
    if (wish) return Ending{Status::stopped, *wish};
    if (now.iteration >= limits_.max_iterations)
      return Ending{Status::stopped, "iteration limit reached" + range_of_forces(), Ending::Cause::iteration_limit};

    if (now.residual < progress * least_.residual) least_ = now;
    const int idle_steps = now.iteration - least_.iteration;
    if (limits_.time_steps || idle_steps < std::max(limits_.patience, least_.iteration / 2)) return std::nullopt;
    return Ending{Status::stopped,
                  fmt::format("stalled: the residual has not fallen below {:.1e} in {} steps{}", least_.residual,
                              idle_steps, range_of_forces()),
                  Ending::Cause::stall};
  }

 private:
  static constexpr std::size_t steps_in_range = 20;
  /// A new least residual counts as progress if it is this much of the one before.
  static constexpr double progress = 0.99;

  std::string range_of_forces() const {
    if (recent_.size() < 3) return {};
    const auto range = [&](double (Forces::*force)() const) {
      const auto [low, high] = std::ranges::minmax(recent_, {}, force);
      return fmt::format("{:.6g} to {:.6g}", (low.*force)(), (high.*force)());
    };
    return fmt::format("; over the last {} steps cl ranged from {} and cd from {}", recent_.size() - 1,
                       range(&Forces::cl), range(&Forces::cd));
  }

  Limits limits_;
  Iteration least_;
  std::deque<Forces> recent_;
};

}  // namespace steadfast
