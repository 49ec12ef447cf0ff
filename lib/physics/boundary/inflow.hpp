#pragma once

#include "physics/boundary/characteristic.hpp"

namespace steadfast {

/// Subsonic inflow with the total pressure, total temperature and direction of `outside`, and the outgoing acoustic
/// wave of the interior. Incompressible inflow has the velocity of `outside`.
template <class Medium, class T>
State<T> inflow_state(const State<T>& inside, const State<double>& outside, const Normal<T>& n) {
  const T un = normal_velocity(inside, n);
  const T impedance = inside.rho * Medium::sound_speed(inside, un);
  if constexpr (Medium::compressible) {
    constexpr double half = 0.5 * (Medium::gamma - 1);
    const double speed = sqrt(outside.u * outside.u + outside.v * outside.v);
    const double cosine = normal_velocity(outside, n) / speed;
    const double static_temperature = Medium::temperature(outside);
    const auto at_speed = [&](const T& q) {
      const T ratio = 1.0 + (half / static_temperature) * (speed * speed - q * q);
      const T rho = outside.rho * ratio * ratio * sqrt(ratio);
      return State<T>{rho, q * (outside.u / speed), q * (outside.v / speed), rho * ratio * (outside.p / outside.rho)};
    };
    // Newton's method on p + rho a un = const, in which dp = -rho q dq. The count is fixed, so the state is smooth.
    T q(speed);
    for (int step = 0; step < 3; ++step) {
      const State<T> w = at_speed(q);
      q = q + (w.p - inside.p + impedance * (q * cosine - un)) / (w.rho * q - impedance * cosine);
    }
    return at_speed(q);
  } else {
    return {T(1.0), T(outside.u), T(outside.v), inside.p + impedance * (un - normal_velocity(outside, n))};
  }
}

struct Inflow {
  static constexpr ConditionTraits traits{.name = "inflow",
                                          .help = "Given totals and direction; in incompressible flow, given velocity.",
                                          .keys = {"total-pressure total-temperature angle", "speed angle profile"},
                                          .map_names = "inflow subsonic_inflow",
                                          .cgns_names = "BCInflow BCInflowSubsonic BCTunnelInflow",
                                          .is_inlet = true};

  template <class Medium, class T>
  static State<T> state(const BoundarySite& face, const Interior<T>& inside, const FreeStream& stream) {
    if (!stream.is_supersonic) return inflow_state<Medium>(inside.w, face.outer, face.normal);
    return characteristic_state<Medium>(inside.w, face.outer.as<T>(), face.normal, stream.constants);
  }
};

}  // namespace steadfast
