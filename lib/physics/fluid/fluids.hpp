#pragma once

#include "physics/fluid/state.hpp"

namespace steadfast {

/// The two acoustic waves along a normal. They move at un +- `speed`, and each changes un by
/// (`drift` +- `speed`) / `stiffness` times its change of pressure.
template <class T>
struct Sound {
  T speed, drift, stiffness;

  /// The change of un for a rise in pressure, across the wave that runs against the normal.
  T compliance() const { return (drift - speed) / stiffness; }
};

/// A perfect gas, scaled by the free stream's density and speed of sound: its temperature is the speed of sound
/// squared. The unknowns are density, momentum and total energy.
struct Compressible {
  enum Unknown { density, momentum_x, momentum_y, energy };
  static constexpr int equations = 4;
  static constexpr bool compressible = true;
  static constexpr double gamma = 1.4;

  template <class T>
  static State<T> primitive(const T* q) {
    const T volume = 1.0 / q[density];
    const T u = q[momentum_x] * volume;
    const T v = q[momentum_y] * volume;
    return {q[density], u, v, (gamma - 1) * (q[energy] - 0.5 * (q[momentum_x] * u + q[momentum_y] * v))};
  }

  template <class T>
  static T enthalpy_density(const State<T>& w) {
    return gamma / (gamma - 1) * w.p + 0.5 * w.rho * (w.u * w.u + w.v * w.v);
  }

  template <class T>
  static std::array<T, 4> conserved(const State<T>& w) {
    return {w.rho, w.rho * w.u, w.rho * w.v, enthalpy_density(w) - w.p};
  }

  template <class T>
  static T temperature(const State<T>& w) {
    return gamma * w.p / w.rho;
  }

  template <class T>
  static T total_temperature(const State<T>& w) {
    return temperature(w) + 0.5 * (gamma - 1) * (w.u * w.u + w.v * w.v);
  }

  template <class T>
  static T normal_mach(const State<T>& w, const Normal<T>& n) {
    return normal_velocity(w, n) / sqrt(temperature(w));
  }

  static double total_pressure(const State<double>& w) {
    return w.p * std::pow(total_temperature(w) / temperature(w), gamma / (gamma - 1));
  }

  /// Sound is slowed as by Turkel's preconditioning (J. Comput. Phys. 72, 1987), in the form that leaves the equations
  /// of momentum alone. The waves still stand at Mach 1, and at low speed they tend to those of `Incompressible`.
  template <class T>
  static Sound<T> sound(const State<T>& w, const T& un, const Constants& constants) {
    if (!constants.is_low_mach()) return {sqrt(temperature(w)), T(0.0), gamma * w.p};
    const double scale = constants.sound_scale;
    const T drift = (1 - scale) * un;
    return {sqrt(scale * temperature(w) + drift * un), drift, scale * gamma * w.p};
  }

  template <class T>
  static std::array<T, 4> flux(const State<T>& w, const Normal<T>& n) {
    const T un = normal_velocity(w, n);
    const T mass = w.rho * un;
    return {mass, mass * w.u + w.p * n.x, mass * w.v + w.p * n.y, enthalpy_density(w) * un};
  }
};

/// Chorin's artificial compressibility, with beta = 1 in the solver's unit of speed. A marching method gets
/// another beta by scaling the time step of continuity, which leaves the residual alone. The unknowns are p, u, v.
struct Incompressible {
  static constexpr int equations = 3;
  static constexpr bool compressible = false;

  template <class T>
  static State<T> primitive(const T* q) {
    return {T(1.0), q[1], q[2], q[0]};
  }

  template <class T>
  static std::array<T, 3> conserved(const State<T>& w) {
    return {w.p, w.u, w.v};
  }

  template <class T>
  static T temperature(const State<T>& /*w*/) {
    return T(1.0);
  }

  template <class T>
  static Sound<T> sound(const State<T>& /*w*/, const T& un, const Constants& /*constants*/) {
    return {sqrt(un * un + 1.0), un, T(1.0)};
  }

  template <class T>
  static std::array<T, 3> flux(const State<T>& w, const Normal<T>& n) {
    const T un = normal_velocity(w, n);
    return {un, un * w.u + w.p * n.x, un * w.v + w.p * n.y};
  }
};

}  // namespace steadfast
