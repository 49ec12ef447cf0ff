#include "discrete/residual/equations.hpp"

#include <algorithm>
#include <numbers>

#include "core/error.hpp"
#include "physics/fluid/fluids.hpp"
#include "physics/flux/limiters.hpp"

namespace steadfast {

Direction<double> direction_at(double degrees) {
  const double radians = degrees * (std::numbers::pi / 180);
  return {std::cos(radians), std::sin(radians)};
}

FlowEquations::FlowEquations(const FlowDefinition& definition) : definition_(definition) {
  const auto& [flow, reference, scheme] = definition;
  const double speed = is_gas() ? flow.mach.value() : 1;
  stream_.direction = direction_at(flow.alpha);
  stream_.state = {1, speed * stream_.direction.x, speed * stream_.direction.y, is_gas() ? 1 / Compressible::gamma : 0};
  stream_.is_supersonic = is_gas() && speed >= 1;
  if (scheme.point_vortex) stream_.vortex = Point{reference.x, reference.y};
  if (scheme.point_vortex && stream_.is_supersonic)
    throw InputError("scheme.point-vortex corrects a subsonic far field, and flow.mach is {}", speed);
  if (scheme.flux->gas_only && !is_gas())
    throw InputError("scheme.flux: {} is a flux for a gas, and flow.fluid is incompressible; use {}", scheme.flux->name,
                     Flux()->name);

  constexpr double sutherland_temperature = 110.4;  // K, for air
  Constants& constants = stream_.constants;
  constants.speed = speed;
  if (flow.model->viscous) constants.viscosity = speed / flow.reynolds.value();
  if (flow.viscosity == ViscosityLaw::sutherland) constants.sutherland = sutherland_temperature / flow.temperature;
  constants.prandtl = flow.prandtl;
  constants.turbulence = flow.turbulence;
  constants.kappa = scheme.kappa;
  constants.limiter_threshold = scheme.limiter_threshold * std::min(speed, 1.0);
  constants.entropy_fix = std::max(scheme.entropy_fix, 1e-10);
  constants.convective_floor = scheme.convective_fix * std::min(speed, 1.0);
  constants.second_difference = scheme.second_difference;
  constants.fourth_difference = scheme.fourth_difference;
}

Limiter FlowEquations::limiter() const {
  const bool has_shocks = is_gas() && stream_.constants.speed > 0.55;
  return scheme().limiter.given.value_or(has_shocks ? Limiters::choose<VanAlbada>() : Limiters::choose<Unlimited>());
}

int FlowEquations::flow_unknowns() const { return is_gas() ? Compressible::equations : Incompressible::equations; }

}  // namespace steadfast
