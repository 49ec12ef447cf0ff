#pragma once

#include "physics/boundary/condition.hpp"

namespace steadfast {

/// The share of a wave that comes from outside, given its outward speed. The switch is smooth, over a twentieth of
/// `scale`, because a jump in the residual would stall Newton's method where the flow grazes a boundary.
template <class T>
T incoming(const T& speed, double scale) {
  return smooth_step(speed * (-20 / scale));
}

/// Takes each wave from the side that it comes from, at any Mach number. Where sound is slowed, the wave that enters is
/// still the true gas's by the `true_share`. At the end of a duct it must be, since it sets the mass flow.
template <class Medium, class T>
State<T> characteristic_state(const State<T>& inside, const State<T>& outside, const Normal<T>& n,
                              const Constants& constants, double true_share = 0) {
  const State<T> w = mean(inside, outside);
  const T un = normal_velocity(w, n);
  const Sound<T> sound = Medium::sound(w, un, constants);
  const T dp = outside.p - inside.p;
  const T dun = normal_velocity(outside, n) - normal_velocity(inside, n);

  // The jumps in pressure across the two acoustic waves, and those of the inside that they leave.
  const T difference = (sound.stiffness * dun - sound.drift * dp) / sound.speed;
  T fast(0.0);
  T slow = 0.5 * (dp - difference);
  T rho(1.0);
  T entropy_wave(0.0);
  if constexpr (Medium::compressible) {
    const T a2 = Medium::temperature(w);
    const T a = sqrt(a2);
    if (true_share > 0 && constants.is_low_mach())
      slow = slow + true_share * ((dp - w.rho * a * dun) / (1.0 - w.rho * a * sound.compliance()) - slow);
    fast = incoming(un + a, 1) * 0.5 * (dp + difference);
    slow = incoming(un - a, 1) * slow;
    rho = inside.rho + (fast + slow) / a2;
    entropy_wave = outside.rho - inside.rho - dp / a2;
  }
  const T normal =
      normal_velocity(inside, n) + (sound.drift * (fast + slow) + sound.speed * (fast - slow)) / sound.stiffness;

  // The convected quantities follow the velocity that the face ends up with.
  const T share = incoming(normal, constants.flow_speed);
  const T tangential = tangential_velocity(inside, n);
  State<T> face =
      from_face_frame(rho + share * entropy_wave, normal,
                      tangential + share * (tangential_velocity(outside, n) - tangential), inside.p + fast + slow, n);
  if constexpr (Medium::compressible) {
    // Linear waves could leave a vacuum between two states that differ much.
    face.rho = larger(face.rho, 0.25 * smaller(inside.rho, outside.rho));
    face.p = larger(face.p, 0.25 * smaller(inside.p, outside.p));
  }
  return face;
}

}  // namespace steadfast
