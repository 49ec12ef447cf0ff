#pragma once

#include "physics/boundary/condition.hpp"

namespace steadfast {

/// The share of a wave that comes from outside, given its outward speed. The switch is smooth, over a twentieth of
/// `scale`, because a jump in the residual would stall Newton's method where the flow grazes a boundary.
template <class T>
T incoming(const T& speed, double scale) {
  return smooth_step(speed * (-20 / scale));
}

/// Takes each wave from the side that it comes from, at any Mach number.
template <class Medium, class T>
State<T> characteristic_state(const State<T>& inside, const State<T>& outside, const Normal<T>& n,
                              const Constants& constants) {
  const State<T> w = mean(inside, outside);
  const T un = normal_velocity(w, n);
  const T a = Medium::sound_speed(w, un);
  const T dp = outside.p - inside.p;
  const T dun = normal_velocity(outside, n) - normal_velocity(inside, n);
  // The convected quantities follow the velocity that the face ends up with.
  const auto complete = [&](const T& rho, const T& entropy_wave, const T& normal, const T& p) {
    const T share = incoming(normal, constants.speed);
    const T tangential = tangential_velocity(inside, n);
    return from_face_frame(rho + share * entropy_wave, normal,
                           tangential + share * (tangential_velocity(outside, n) - tangential), p, n);
  };
  if constexpr (Medium::compressible) {
    const T impedance = w.rho * a;
    const T fast = 0.5 * incoming(un + a, 1) * (dp + impedance * dun);
    const T slow = 0.5 * incoming(un - a, 1) * (dp - impedance * dun);
    return complete(inside.rho + (fast + slow) / (a * a), outside.rho - inside.rho - dp / (a * a),
                    normal_velocity(inside, n) + (fast - slow) / impedance, inside.p + fast + slow);
  } else {
    const T slow = ((un + a) * dp - dun) / (2.0 * a);
    return complete(T(1.0), T(0.0), normal_velocity(inside, n) + (un - a) * slow, inside.p + slow);
  }
}

}  // namespace steadfast
