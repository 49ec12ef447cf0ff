#pragma once

#include "solve/control/stepper.hpp"

namespace steadfast {

/// Lets several runs of steppers look like one to their supervisor.
class Relay {
 public:
  explicit Relay(const Supervisor& supervisor) : supervisor_(supervisor) {}

  /// Runs until the supervisor ends the whole or `goes_on` ends this leg. That sees each step first, and may amend it.
  std::optional<Ending> run(Stepper& stepper, const std::function<bool(Step&)>& goes_on = {}) {
    const int before = last_ ? last_->iteration : 0;
    Supervisor leg = supervisor_;
    leg.near_solution = supervisor_.near_solution || before > 0;
    leg.proceed = [&](Step step) {
      const bool is_wanted = !goes_on || goes_on(step);
      if (step.iteration == 0 && last_) return is_wanted;
      step.iteration += before;
      last_ = step;
      is_over_ = !supervisor_.proceed(step);
      return is_wanted && !is_over_;
    };
    return stepper.run(leg);
  }

  bool is_over() const { return is_over_; }

 private:
  const Supervisor& supervisor_;
  std::optional<Step> last_;
  bool is_over_ = false;
};

}  // namespace steadfast
