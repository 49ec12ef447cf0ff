#include "discrete/residual/equations.hpp"

#include <numbers>

#include "physics/fluid/fluids.hpp"

namespace steadfast {
namespace {

constexpr double sutherland_temperature = 110.4;  // K, for air

/// Nu-tilde reaches some thousand times the laminar viscosity in a wake, so in this unit it is of the size of the
/// other unknowns.
constexpr double nu_tilde_scale = 1000;

}  // namespace

Direction<double> direction_at(double degrees) {
  const double radians = degrees * (std::numbers::pi / 180);
  return {std::cos(radians), std::sin(radians)};
}

Stream::Stream(const Case& setup)
    : direction(direction_at(setup.flow.alpha)), nu(setup.flow.nu_tilde / nu_tilde_scale) {
  const FlowSettings& flow = setup.flow;
  const bool gas = flow.fluid == Fluid::compressible;
  const double speed = gas ? flow.mach.value() : 1;
  state = {1, speed * direction.x, speed * direction.y, gas ? 1 / Compressible::gamma : 0};
  constants.speed = speed;
  if (flow.model != Model::euler) constants.viscosity = speed / flow.reynolds.value();
  if (flow.viscosity == ViscosityLaw::sutherland) constants.sutherland = sutherland_temperature / flow.temperature;
  constants.prandtl = flow.prandtl;
  constants.nu_tilde_unit = nu_tilde_scale * constants.viscosity;
  constants.kappa = setup.scheme.kappa;
  constants.limiter_threshold = setup.scheme.limiter_threshold * std::min(speed, 1.0);
  constants.entropy_fix = std::max(setup.scheme.entropy_fix, 1e-10);
  constants.convective_floor = setup.scheme.convective_fix * std::min(speed, 1.0);
  constants.second_difference = setup.scheme.second_difference;
  constants.fourth_difference = setup.scheme.fourth_difference;
}

LimiterKind limiter_of(const Case& setup) {
  if (setup.scheme.limiter != LimiterKind::automatic) return setup.scheme.limiter;
  const bool shocks = setup.flow.fluid == Fluid::compressible && setup.flow.mach.value() > 0.55;
  return shocks ? LimiterKind::van_albada : LimiterKind::none;
}

}  // namespace steadfast
