#pragma once

#include "physics/boundary/condition.hpp"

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

struct SlipWall {
  static constexpr ConditionTraits traits{.name = "slip-wall",
                                          .help = "A wall without friction, for every model.",
                                          .map_names = "slip tangency inviscid wall_inviscid",
                                          .cgns_names = "BCWallInviscid",
                                          .is_wall = true};

  template <class Medium, class T>
  static State<T> state(const BoundarySite& face, const Interior<T>& inside, const FreeStream& /*stream*/) {
    return slip_wall_state<Medium>(inside.w, face.normal);
  }
};

struct Symmetry : SlipWall {
  static constexpr ConditionTraits traits{.name = "symmetry",
                                          .help = "A mirror line, which adds nothing to the forces.",
                                          .map_names = "sym",
                                          .cgns_names = "BCSymmetryPlane",
                                          .is_symmetry = true};
};

struct Wall {
  static constexpr ConditionTraits traits{
      .name = "wall",
      .help = "A slip wall in inviscid flow. Otherwise no-slip, and adiabatic unless it is given a temperature.",
      .keys = {"speed temperature", "speed"},
      .map_names = "wall viscous no_slip",
      .cgns_names = "BCWall BCWallViscous BCWallViscousHeatFlux BCWallViscousIsothermal",
      .caveat = {"BCWallViscousIsothermal", "is taken as adiabatic; give 'wall temperature=' to set its own"},
      .is_wall = true,
      .no_slip = true};

  template <class Medium, class T>
  static State<T> state(const BoundarySite& face, const Interior<T>& inside, const FreeStream& stream) {
    if (!stream.is_viscous()) return slip_wall_state<Medium>(inside.w, face.normal);
    const Point velocity = face.values.speed.value_or(0) * stream.constants.speed * face.tangent;
    const T temperature = face.values.temperature ? T(*face.values.temperature) : Medium::temperature(inside.cell);
    return no_slip_wall_state<Medium>(inside.w, face.normal, {velocity.x, velocity.y}, temperature);
  }
};

}  // namespace steadfast
