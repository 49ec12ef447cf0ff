#include "discrete/residual/equations.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "discrete/residual/outer_states.hpp"
#include "mesh/conditions/openings.hpp"
#include "physics/fluid/fluids.hpp"
#include "physics/flux/limiters.hpp"
#include "physics/turbulence/amplification_factor.hpp"

namespace steadfast {
namespace {

/// Below this Mach number the dissipation of sound spoils the drag, and above the next a body is likely to have shocks.
constexpr double slow_mach = 0.15, transonic_mach = 0.55;

/// Above these a stream has strong shocks, and the throat of a duct chokes.
constexpr double supersonic_mach = 1.2, choking_mach = 0.9;

/// The limiter `low-dissipation` needs no slower sound down to this Mach number.
constexpr double centred_slow_mach = 0.4;

/// From 0 to 1 as a free stream goes from Mach 0.75 to 0.8. It then has so much supersonic flow that `van-albada` is as
/// accurate as `low-dissipation` and converges sooner, and its shocks upset the second order of a model's variables.
double share_of_shocks(double stream_mach) { return smooth_step((stream_mach - 0.775) / 0.025); }

/// From 0 to 1 as an inviscid duct comes near to choking. A shock may then leave a reversed flow behind it, which
/// nothing but the scheme damps.
double share_of_choking(double expected_mach) { return smooth_step(1 + (expected_mach - choking_mach) / 0.04); }

/// `stream_mach` is 0 unless the flow is a gas in a free stream.
Limiter suited_limiter(const SchemeSettings& scheme, const Constants& constants, bool is_gas, double stream_mach) {
  const SchemeSettings defaults;
  if (scheme.flux == defaults.flux && scheme.kappa == defaults.kappa && constants.narrowed_share() > 1e-12)
    return Limiters::choose<LowDissipation>();
  if (!is_gas) return Limiters::choose<Unlimited>();
  return stream_mach > transonic_mach ? Limiters::choose<VanAlbada>() : Limiters::choose<Supersonic>();
}

/// For `low-dissipation` it joins 1 with no kink, so the forces are smooth in the Mach number. It stays just below, so
/// that a derivative by the Mach number sees one scaling of the rows.
double sound_scale_at(double mach, Limiter limiter) {
  if (!limiter->is_centred) return std::min(square(mach), 1.0);
  const double x = std::min(square(mach / centred_slow_mach), 1 - 1e-5);
  return x * (2 - x);
}

}  // namespace

FlowEquations::FlowEquations(const FlowDefinition& definition, std::span<const Segment> segments)
    : definition_(definition) {
  auto& [flow, reference, scheme] = definition_;
  const double speed = is_gas() ? flow.mach.value() : 1 / imposed_speed(segments, flow.model->viscous);
  stream_.direction = direction_at(flow.alpha);
  stream_.state = {1, speed * stream_.direction.x, speed * stream_.direction.y, is_gas() ? 1 / Compressible::gamma : 0};
  stream_.is_supersonic = is_gas() && speed >= 1;
  if (!scheme.point_vortex.given) scheme.point_vortex = {reference.lifting_body && !stream_.is_supersonic};
  if (scheme.point_vortex.given == true) stream_.vortex = reference.lifting_body.value_or(reference.centre());
  check_scheme();

  Constants& constants = stream_.constants;
  constants.speed = speed;
  if (is_gas()) constants.model_speed = speed;
  if (flow.model->viscous) constants.viscosity = speed / flow.reynolds.value();
  const Expectation expected = expected_flow(segments, stream_, flow.fluid);
  stream_.start = expected.state;
  constants.flow_speed = expected.speed;
  is_duct_ = !expected.is_free_stream || std::ranges::any_of(segments, &Segment::ends_duct);
  const bool is_inviscid_duct = !expected.is_free_stream && !flow.model->viscous;
  is_choked_nozzle_ = is_inviscid_duct && expected_mach() > choking_mach;
  const double stream_mach = is_gas() && expected.is_free_stream ? speed : 0;
  constants.van_albada_share = share_of_shocks(stream_mach);
  if (is_inviscid_duct) constants.supersonic_share = share_of_choking(expected_mach());
  if (!scheme.limiter.given) scheme.limiter = {suited_limiter(scheme, constants, is_gas(), stream_mach)};
  if (!scheme.low_mach.given) {
    const bool is_slow =
        limiter()->is_centred ? is_gas() && expected_mach() < centred_slow_mach * (1 - 1e-9) : is_slow_gas();
    scheme.low_mach = {is_slow && scheme.flux->has_low_mach};
  }

  constexpr double sutherland_temperature = 110.4;  // K, for air
  if (is_gas() && scheme.low_mach.given == true) constants.sound_scale = sound_scale_at(expected_mach(), limiter());
  // Without the vortex the forces depend on how the far field yields, which from Mach 0.15 on is as in the true gas.
  if (limiter()->is_centred && !stream_.vortex) stream_.true_impedance = smooth_step((expected_mach() - 0.1) / 0.05);
  if (constants.is_low_mach() && scheme.flux->is_roe_at_low_mach) scheme.flux = Flux();
  if (flow.viscosity == ViscosityLaw::sutherland) constants.sutherland = sutherland_temperature / flow.temperature;
  constants.prandtl = flow.prandtl;
  constants.turbulence = flow.turbulence;
  if (is_gas()) constants.stream_mach = speed;
  constants.critical_amplification = AmplificationFactor::critical_amplification(flow.turbulence.intensity);
  constants.kappa = scheme.kappa;
  // A laminar wake carries waves, whose growth and frequency need the third order of MUSCL's mean.
  if (flow.model->viscous && !flow.model->turbulent()) constants.centring = 0;
  // A local limiter measures its differences against the cell's own state.
  constants.limiter_threshold =
      scheme.limiter_threshold * (limiter()->is_local ? 1 : std::min(constants.flow_speed, 1.0));
  constants.entropy_fix = std::max(scheme.entropy_fix, 1e-10);
  constants.convective_floor = scheme.convective_fix * (is_gas() ? std::min(expected_mach(), 1.0) : 1);
  constants.shock_fix = is_gas() && scheme.flux->upwind && scheme.shock_fix;
  if (scheme.turbulence_order == 2 && scheme.reach() == 2)
    constants.second_order_turbulence = 1 - share_of_shocks(stream_mach);
  constants.second_difference = scheme.second_difference;
  constants.fourth_difference = scheme.fourth_difference;
}

void FlowEquations::check_scheme() const {
  const Flux flux = scheme().flux;
  if (stream_.vortex && stream_.is_supersonic)
    throw InputError("scheme.point-vortex corrects a subsonic far field, and flow.mach is {}",
                     definition_.flow.mach.value_or(0));
  if (flux->gas_only && !is_gas())
    throw InputError("scheme.flux: {} is a flux for a gas, and flow.fluid is incompressible; use {}", flux->name,
                     Flux()->name);
  if (scheme().low_mach.given == true && !flux->has_low_mach)
    throw InputError("scheme.low-mach: the flux {} has no form for low Mach numbers; use {}", flux->name, Flux()->name);
}

double FlowEquations::expected_mach() const {
  return is_gas() ? stream_.constants.flow_speed / std::sqrt(Compressible::temperature(stream_.start)) : 0;
}

// The free stream's temperature is 1 only to round-off.
bool FlowEquations::is_slow_gas() const { return is_gas() && expected_mach() < slow_mach * (1 - 1e-9); }

bool FlowEquations::expects_shocks() const { return expected_mach() > transonic_mach * (1 + 1e-9); }

// In a viscous duct the shock separates a boundary layer, and a bolder start may choose the wrong wall for that.
bool FlowEquations::expects_strong_shocks() const { return is_choked_nozzle_ || expected_mach() > supersonic_mach; }

std::vector<std::string> FlowEquations::names_of_unknowns() const {
  using Names = std::vector<std::string>;
  Names names = is_gas() ? Names{"density", "momentum_x", "momentum_y", "energy"} : Names{"pressure", "u", "v"};
  for (const TurbulenceVariable& variable : model()->variables) names.emplace_back(variable.name);
  return names;
}

int FlowEquations::flow_unknowns() const { return is_gas() ? Compressible::equations : Incompressible::equations; }

}  // namespace steadfast
