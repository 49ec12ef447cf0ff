#pragma once

#include <array>
#include <optional>

#include "core/point.hpp"
#include "core/scalar.hpp"
#include "physics/turbulence/settings.hpp"

namespace steadfast {

/// Primitive variables. Incompressible flow has a density of 1 and a gauge pressure.
template <class T>
struct State {
  T rho, u, v, p;

  template <class Other>
  State<Other> as() const {
    return {Other(rho), Other(u), Other(v), Other(p)};
  }
};

/// A unit normal, or any other constant direction.
template <class G>
struct Direction {
  G x, y;
};

template <class T>
using Gradient = Direction<T>;

template <class T>
using Normal = Direction<Value<T>>;

template <class T>
T normal_velocity(const State<T>& w, const Normal<T>& n) {
  return w.u * n.x + w.v * n.y;
}

template <class T>
T tangential_velocity(const State<T>& w, const Normal<T>& n) {
  return w.v * n.x - w.u * n.y;
}

/// The state whose velocity is given along the normal, and along the normal turned anticlockwise.
template <class T>
State<T> from_face_frame(const T& rho, const T& normal, const T& tangential, const T& p, const Normal<T>& n) {
  return {rho, normal * n.x - tangential * n.y, normal * n.y + tangential * n.x, p};
}

template <class T>
State<T> mean(const State<T>& a, const State<T>& b) {
  return {0.5 * (a.rho + b.rho), 0.5 * (a.u + b.u), 0.5 * (a.v + b.v), 0.5 * (a.p + b.p)};
}

/// From `a` at a share of 0 to `b` at 1.
template <class T>
State<T> blend(const State<T>& a, const State<T>& b, const T& share) {
  return {a.rho + share * (b.rho - a.rho), a.u + share * (b.u - a.u), a.v + share * (b.v - a.v),
          a.p + share * (b.p - a.p)};
}

/// The numbers that pointwise physics reads.
struct Constants {
  /// Of the free stream, in the solver's unit. That is the speed of sound, or in incompressible flow the largest speed
  /// that the boundaries impose, so that nothing depends on the user's unit.
  double speed = 1;
  double flow_speed = 1;   ///< the same, or what the conditions of a duct lead one to expect
  double model_speed = 1;  ///< by which a model of turbulence scales its variables: `speed` in a gas, and otherwise 1
  /// The square of the speed of sound in the dissipation and at the boundaries, over the true one: 1, or with
  /// `scheme.low-mach` a multiple of the square of the Mach number.
  double sound_scale = 1;
  double viscosity = 0;   ///< of the free stream, whose density is 1
  double sutherland = 0;  ///< Sutherland's temperature over the free stream's; 0 for a constant viscosity
  double prandtl = 0.72;
  TurbulenceSettings turbulence{};
  double stream_mach = 0.2;           ///< for free-stream values that refer to the speed of sound, in either fluid
  double critical_amplification = 9;  ///< the N of the e^N method
  double kappa = 1.0 / 3;
  double limiter_threshold = 0;  ///< differences well below this are not limited
  double van_albada_share = 0;   ///< how far `LowDissipation` gives way to that limiter everywhere
  double supersonic_share = 0;   ///< the same for the limiter `Supersonic`
  double centring = 1;           ///< how far it centres the states of a face, besides narrowing their jump
  double entropy_fix = 0;
  double convective_floor = 0;  ///< added to the speed of the convected waves, over that of sound
  bool shock_fix = false;
  double second_order_turbulence = 0;  ///< the share of second order in the advection of a model's variables
  double second_difference = 0;
  double fourth_difference = 0;
  double limiter_lag = 0;  ///< the share of the derivative of SST's stress limiter that a Jacobian leaves out

  bool is_low_mach() const { return sound_scale < 1; }
  /// Of the changes that `LowDissipation` makes in slow flow.
  double narrowed_share() const { return (1 - supersonic_share) * (1 - van_albada_share); }
  /// With slowed sound, the size of the changes in pressure that count, over the pressure itself.
  double pressure_scale() const { return is_low_mach() ? flow_speed * sqrt(sound_scale) : 1; }
};

/// The free stream in the solver's units, in which its density is 1.
struct FreeStream {
  State<double> state;
  State<double> start;  ///< the uniform state that suits the conditions; in an open stream, `state`
  Direction<double> direction;
  Constants constants;
  bool is_supersonic = false;
  std::optional<Point> vortex;  ///< where the point vortex lies, if the far field has one
  double true_impedance = 0;    ///< the `true_share` of `characteristic_state` on an open boundary

  bool is_viscous() const { return constants.viscosity > 0; }
  double dynamic_pressure() const { return 0.5 * constants.speed * constants.speed; }
};

}  // namespace steadfast
