#include "solve/methods/methods.hpp"

namespace steadfast {
namespace {

/// The sweeps hand over early if the residual has not halved in this many steps.
constexpr int patience = 200;

/// Riggins's hybrid (1988, chapter VIII): line Gauss-Seidel through the transient, then Newton's method, whose
/// first factors then serve to the end.
class SweepsThenNewton : public Stepper {
 public:
  explicit SweepsThenNewton(const Site& site)
      : fall_(std::pow(10.0, -site.settings().hybrid.orders)),
        sweeps_(method::LineGaussSeidel::make({site.grids, site.level, site.prefix + "sweep_"})),
        newton_(method::Newton::make(site)) {}

  std::optional<Ending> take_steps(Driver& driver) override {
    double norm_to_halve = HUGE_VAL;
    int idle_steps = 0;
    const auto is_through_transient = [&](const Step& step) {
      const bool has_halved = step.norm < 0.5 * norm_to_halve;
      if (has_halved) norm_to_halve = step.norm;
      idle_steps = has_halved ? 0 : idle_steps + 1;
      return step.norm <= fall_ * driver.goal().uniform_norm || idle_steps >= patience;
    };
    // Sweeps that fail leave a valid state, from which Newton's method may still succeed.
    driver.run(*sweeps_, {.is_finished = is_through_transient});
    return driver.is_over() ? std::nullopt : driver.run(*newton_);
  }

 private:
  double fall_;
  std::unique_ptr<Stepper> sweeps_;
  std::unique_ptr<Stepper> newton_;
};

}  // namespace

std::unique_ptr<Stepper> method::Hybrid::make(const Site& site) { return std::make_unique<SweepsThenNewton>(site); }

}  // namespace steadfast
