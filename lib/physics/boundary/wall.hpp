#pragma once

#include "physics/fluid/fluids.hpp"

// Each boundary function gives the state on a face from `inside`, the interior's state extrapolated to that face.
// Normals point out of the domain.
namespace steadfast {

/// 1 + x for a compression, continued smoothly into an expansion that never reaches a vacuum.
template <class T>
T compression(const T& x) {
  return select(value_of(x) > 0.0, 1.0 + x, 1.0 / (1.0 - smaller(x, T(0.0))));
}

/// The pressure that stops the flow into a wall, by the acoustic wave that the wall reflects.
template <class Medium, class T>
T wall_pressure(const State<T>& inside, const Normal<T>& n) {
  const T un = normal_velocity(inside, n);
  const T rise = inside.rho * Medium::sound_speed(inside, un) * un;
  return Medium::compressible ? inside.p * compression(rise / inside.p) : inside.p + rise;
}

template <class Medium, class T>
State<T> slip_wall_state(const State<T>& inside, const Normal<T>& n) {
  const T un = normal_velocity(inside, n);
  const T rho = Medium::compressible ? inside.rho * compression(un / Medium::sound_speed(inside, un)) : inside.rho;
  return from_face_frame(rho, T(0.0), tangential_velocity(inside, n), wall_pressure<Medium>(inside, n), n);
}

template <class Medium, class T>
State<T> no_slip_wall_state(const State<T>& inside, const Normal<T>& n, const Direction<double>& velocity,
                            const T& temperature) {
  const T p = wall_pressure<Medium>(inside, n);
  return {Medium::compressible ? Compressible::gamma * p / temperature : T(1.0), T(velocity.x), T(velocity.y), p};
}

/// The image of a state in a line of symmetry.
template <class T>
State<T> mirrored(const State<T>& w, const Normal<T>& n) {
  const T twice = 2.0 * normal_velocity(w, n);
  return {w.rho, w.u - twice * n.x, w.v - twice * n.y, w.p};
}

}  // namespace steadfast
