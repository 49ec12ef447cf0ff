#include "solve/control/relay.hpp"
#include "solve/methods/methods.hpp"

namespace steadfast {
namespace {

/// The sweeps hand over early if the residual has not halved in this many steps.
constexpr int patience = 200;

/// Riggins's hybrid (1988, chapter VIII): line Gauss-Seidel through the transient, then Newton's method, whose
/// first factors then serve to the end.
class Hybrid : public Stepper {
 public:
  explicit Hybrid(const Site& site)
      : fall_(std::pow(10.0, -site.settings().hybrid.orders)),
        sweeps_(make_line_gauss_seidel({site.grids, site.level, site.prefix + "sweep_"})),
        newton_(make_newton(site)) {}

  std::optional<Ending> run(const Supervisor& supervisor) override {
    Relay relay(supervisor);
    Step halved;
    // Sweeps that fail leave a valid state, from which Newton's method may still succeed.
    relay.run(*sweeps_, [&](const Step& step) {
      if (step.iteration == 0 || step.norm < 0.5 * halved.norm) halved = step;
      return step.norm > fall_ * supervisor.start_norm && step.iteration - halved.iteration < patience;
    });
    if (relay.is_over()) return std::nullopt;
    return relay.run(*newton_);
  }

 private:
  double fall_;
  std::unique_ptr<Stepper> sweeps_;
  std::unique_ptr<Stepper> newton_;
};

}  // namespace

std::unique_ptr<Stepper> make_hybrid(const Site& site) { return std::make_unique<Hybrid>(site); }

}  // namespace steadfast
