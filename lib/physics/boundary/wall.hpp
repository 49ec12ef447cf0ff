#pragma once

#include "physics/boundary/condition.hpp"
#include "physics/fluid/viscous.hpp"

namespace steadfast {

/// 1 + x for a compression, continued smoothly into an expansion that never reaches a vacuum.
template <class T>
T compression(const T& x) {
  return select(value_of(x) > 0.0, 1.0 + x, 1.0 / (1.0 - smaller(x, T(0.0))));
}

/// The pressure that stops the flow into a wall, by the acoustic wave that the wall reflects.
template <class Medium, class T>
T wall_pressure(const State<T>& inside, const Normal<T>& n, const Constants& constants) {
  const T un = normal_velocity(inside, n);
  const T rise = inside.rho * Medium::sound(inside, un, constants).speed * un;
  return Medium::compressible ? inside.p * compression(rise / inside.p) : inside.p + rise;
}

template <class Medium, class T>
State<T> slip_wall_state(const State<T>& inside, const Normal<T>& n, const Constants& constants) {
  const T un = normal_velocity(inside, n);
  const T squeeze = Medium::sound(inside, un, constants).speed * un / Medium::temperature(inside);
  const T rho = Medium::compressible ? inside.rho * compression(squeeze) : inside.rho;
  return from_face_frame(rho, T(0.0), tangential_velocity(inside, n), wall_pressure<Medium>(inside, n, constants), n);
}

template <class Medium, class T>
State<T> no_slip_wall_state(const State<T>& inside, const Normal<T>& n, const Direction<double>& velocity,
                            const T& temperature, const Constants& constants) {
  const T p = wall_pressure<Medium>(inside, n, constants);
  return {Medium::compressible ? Compressible::gamma * p / temperature : T(1.0), T(velocity.x), T(velocity.y), p};
}

/// The temperature of a wall that takes a heat flux from a cell at `depth`, with the conductivity of that temperature.
/// A wall that cannot draw so much stays at half the cell's.
template <class T>
T temperature_for(double heat_flux, const T& cell, double depth, const Constants& constants) {
  const double drawn = heat_flux * constants.speed * square(constants.speed) * depth;
  T wall = cell;
  for (int step = 0; step < 200; ++step) {
    const T k = conductivity(laminar_viscosity<Compressible>(wall, constants), T(0.0), constants);
    const double before = value_of(wall);
    wall = larger(cell - drawn / k, 0.5 * cell);
    if (std::abs(value_of(wall) - before) <= 1e-15 * before) break;
  }
  return wall;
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
  static State<T> state(const BoundarySite& face, const Interior<T>& inside, const FreeStream& stream) {
    return slip_wall_state<Medium>(inside.w, face.normal, stream.constants);
  }
};

struct Symmetry : SlipWall {
  static constexpr ConditionTraits traits{.name = "symmetry",
                                          .help = "A mirror line, which adds nothing to the forces.",
                                          .map_names = "sym",
                                          .cgns_names = "BCSymmetryPlane",
                                          .is_symmetry = true};
};

struct Axis : SlipWall {
  static constexpr ConditionTraits traits{.name = "axis",
                                          .help = "The line y = 0 of an axisymmetric flow.",
                                          .map_names = "axis singular_axis pole",
                                          .cgns_names = "BCDegenerateLine",
                                          .is_symmetry = true,
                                          .is_axis = true};
};

struct Wall {
  static constexpr ConditionTraits traits{
      .name = "wall",
      .help =
          "A slip wall in inviscid flow. Otherwise no-slip, and adiabatic unless given a temperature or a heat flux.",
      .keys = {"speed temperature heat-flux", "speed"},
      .map_names = "wall viscous no_slip noslip adiabatic",
      .cgns_names = "BCWall BCWallViscous BCWallViscousHeatFlux BCWallViscousIsothermal",
      .valued = {"BCWallViscousIsothermal", "wall temperature="},
      .is_wall = true,
      .no_slip = true};

  template <class Medium, class T>
  static State<T> state(const BoundarySite& face, const Interior<T>& inside, const FreeStream& stream) {
    if (!stream.is_viscous()) return slip_wall_state<Medium>(inside.w, face.normal, stream.constants);
    const Point velocity = face.values.speed.value_or(0) * stream.constants.speed * face.tangent;
    T temperature = face.values.temperature ? T(*face.values.temperature) : Medium::temperature(inside.cell);
    if (face.values.heat_flux)
      temperature = temperature_for(*face.values.heat_flux, temperature, face.depth, stream.constants);
    return no_slip_wall_state<Medium>(inside.w, face.normal, {velocity.x, velocity.y}, temperature, stream.constants);
  }
};

}  // namespace steadfast
