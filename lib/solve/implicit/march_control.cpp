#include <algorithm>

#include "solve/implicit/steppers.hpp"

namespace steadfast {
namespace {

constexpr double smallest_cfl = 1e-3;
constexpr double cut = 0.5;
constexpr double usual_cfl = 50;  // from far above it, a cut goes half the way there in orders of magnitude
constexpr double recovery = 1.25;
constexpr double safety = 0.7;  // of a CFL number that was unstable after the transient
constexpr int window_steps = 40;

/// The relative residual below which the state changes slowly.
constexpr double end_of_transient = 0.1;

// The unsteady ratio tells an unstable march from a flow that is still on its way, whose residual may rise too: it
// is small whenever the implicit step was solved well. The larger it is, the less patience there is.
constexpr double explosive_ratio = 1.3;
constexpr int explosive_steps = 3;
constexpr double bad_ratio = 0.9;
constexpr double widely_limited = 0.02;  // share of the cells
constexpr double doubtful_ratio = 0.4;
constexpr int doubtful_windows = 4;

// Fronts of transition may swing about their places for ever, however well the steps are solved. A lower CFL number
// only slows the swing, but it dies away once the fronts are slow beside the flow.
constexpr int swinging_windows = 10;
constexpr double most_front_slowing = 16;

/// A window has made progress if its mean residual is this much of the least before.
constexpr double progress = 0.97;

/// The steps of a method that applies an approximate inverse once a step, and so is stable only up to some CFL
/// number. That follows switched evolution-relaxation (Mulder and van Leer), growing as the residual falls, under a
/// ceiling which comes down when the march proves unstable.
class MarchControl : public StepControl {
 public:
  explicit MarchControl(MarchSettings settings)
      : settings_(settings), ceiling_(settings.max_cfl), limit_(settings.max_cfl) {}

  StepOrder first(const Goal& goal, double norm) override {
    if (order_ && goal.near_solution) return *order_;
    *this = MarchControl(settings_);
    return order_.emplace(StepOrder{.cfl = wanted_cfl(goal, norm)});
  }

  std::optional<StepOrder> next(const Goal& goal, const StepOrder& last, const StepResult& result) override {
    const bool is_past_transient = result.norm < end_of_transient * goal.uniform_norm;
    const Trend trend = follow(result, goal.has_free_fronts && front_slowing_ < most_front_slowing);
    if (trend == Trend::falling) ceiling_ = std::min(limit_, recovery * ceiling_);
    if (trend == Trend::unstable) {
      if (is_past_transient && result.limited_share == 0) limit_ = safety * last.cfl;
      ceiling_ = std::min(cut * last.cfl, std::sqrt(usual_cfl * last.cfl));
      window_ = {};
      least_norm_ = HUGE_VAL;
      growing_steps_ = 0;
    }
    if (trend == Trend::swinging) {
      front_slowing_ *= 2;
      least_norm_ = HUGE_VAL;
    }
    if (ceiling_ < std::min(smallest_cfl, settings_.max_cfl)) return order_ = std::nullopt;
    const double cfl = wanted_cfl(goal, result.norm);
    const bool is_calm = is_past_transient && result.limited_share == 0;
    const bool refresh = age_ >= settings_.reuse || !is_calm || last.cfl > ceiling_ || cfl > 2 * last.cfl;
    age_ = refresh ? 0 : age_ + 1;
    return order_ = StepOrder{.cfl = refresh ? cfl : last.cfl, .refresh = refresh, .front_slowing = front_slowing_};
  }

 private:
  enum class Trend { unknown, falling, swinging, unstable };

  /// Sums over a run of steps.
  struct Window {
    int steps = 0;
    double log_norms = 0;
    double log_ratios = 0;  ///< of the unsteady residual to the residual
  };

  double wanted_cfl(const Goal& goal, double norm) const {
    return std::min(ceiling_, settings_.cfl * std::max(1.0, goal.uniform_norm / norm));
  }

  Trend follow(const StepResult& result, bool may_slow_fronts) {
    const double tolerated = result.limited_share > widely_limited ? bad_ratio : explosive_ratio;
    growing_steps_ = result.unsteady_ratio > tolerated ? growing_steps_ + 1 : 0;
    if (result.length < 1 || growing_steps_ == explosive_steps) return Trend::unstable;
    window_.log_norms += std::log(result.norm);
    window_.log_ratios += std::log(result.unsteady_ratio);
    if (++window_.steps < window_steps) return Trend::unknown;

    const double norm = std::exp(window_.log_norms / window_steps);
    const double ratio = std::exp(window_.log_ratios / window_steps);
    window_ = {};
    if (norm < progress * least_norm_) {
      least_norm_ = norm;
      idle_windows_ = 0;
      return Trend::falling;
    }
    ++idle_windows_;
    if (may_slow_fronts && ratio < 1) return idle_windows_ >= swinging_windows ? Trend::swinging : Trend::unknown;
    return ratio > bad_ratio || (ratio > doubtful_ratio && idle_windows_ >= doubtful_windows) ? Trend::unstable
                                                                                              : Trend::unknown;
  }

  MarchSettings settings_;
  double ceiling_;
  double limit_;                    ///< to which the ceiling may recover
  std::optional<StepOrder> order_;  ///< kept from run to run, since a smoother's runs are single steps
  int age_ = 0;                     ///< of the factors, in steps
  int growing_steps_ = 0;
  Window window_;
  double least_norm_ = HUGE_VAL;  ///< of the windows since the last cut
  int idle_windows_ = 0;
  double front_slowing_ = 1;
};

}  // namespace

std::unique_ptr<StepControl> make_march_control(MarchSettings settings) {
  return std::make_unique<MarchControl>(settings);
}

}  // namespace steadfast
