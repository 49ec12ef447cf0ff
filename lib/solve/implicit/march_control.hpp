#pragma once

#include "solve/implicit/step_control.hpp"

namespace steadfast {

/// The steps of a method that applies an approximate inverse once a step, and so is stable only up to some CFL
/// number. That follows switched evolution-relaxation (Mulder and van Leer), growing as the residual falls, under a
/// ceiling which comes down when the march proves unstable.
class MarchControl : public StepControl {
 public:
  struct Settings {
    double cfl = 1;  ///< at the uniform state's residual
    double max_cfl = 1;
    int reuse = 0;  ///< further steps on one set of factors
  };

  explicit MarchControl(Settings settings)
      : settings_(settings), ceiling_(settings.max_cfl), limit_(settings.max_cfl) {}

  StepOrder first(const Supervisor& supervisor, double norm) override;
  std::optional<StepOrder> next(const Supervisor& supervisor, const StepOrder& last, const StepResult& result) override;

 private:
  enum class Trend { unknown, falling, unstable };

  /// Sums over a run of steps.
  struct Window {
    int steps = 0;
    double log_norms = 0;
    double log_ratios = 0;  ///< of the unsteady residual to the residual
  };

  double wanted_cfl(const Supervisor& supervisor, double norm) const;
  Trend follow(const StepResult& result);

  Settings settings_;
  double ceiling_;
  double limit_;                    ///< to which the ceiling may recover
  std::optional<StepOrder> order_;  ///< kept from run to run, since a smoother's runs are single steps
  int age_ = 0;                     ///< of the factors, in steps
  int growing_steps_ = 0;
  Window window_;
  double least_norm_ = HUGE_VAL;  ///< of the windows since the last cut
  int idle_windows_ = 0;
};

}  // namespace steadfast
