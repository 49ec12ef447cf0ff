#pragma once

#include <algorithm>
#include <utility>

#include "physics/boundary/characteristic.hpp"

// An inlet and an outlet are both openings to a reservoir of still fluid. What leaves meets its pressure, and what
// enters has its totals. Either may choke.
namespace steadfast {

/// The share of a reversed flow's own state, from 0 at rest to 1 at a tenth of the flow's speed.
template <class T>
T reversal(const T& reversed_speed, const Constants& constants) {
  return smooth_step(reversed_speed * (20 / constants.flow_speed) - 1.0);
}

/// The state of a flow that leaves against a pressure, which the one acoustic wave that can enter carries in. A gas
/// expands no further than to the speed of sound. Once it is faster, the pressure acts only by as much as it exceeds
/// that behind a normal shock, which it then drives into the domain.
template <class Medium, class T>
State<T> leaving_state(const State<T>& inside, const T& pressure, const Normal<T>& n, const Constants& constants) {
  const T un = normal_velocity(inside, n);
  T dp = pressure - inside.p;
  T dun = Medium::sound(inside, un, constants).compliance();
  T rho = inside.rho;
  if constexpr (Medium::compressible) {
    constexpr double gamma = Medium::gamma;
    const T a2 = Medium::temperature(inside);
    const T mach = larger(un, T(0.0)) / sqrt(a2);
    const T excess = larger(mach * mach - 1.0, T(0.0));
    const T cooling = (2.0 + (gamma - 1) * smaller(mach, T(1.0))) * (1 / (gamma + 1));  // of a, to the sonic state
    static_assert(gamma == 1.4, "pressure goes as the seventh power of the speed of sound");
    const T sonic = inside.p * cooling * square(cooling * cooling * cooling);
    dp = larger(dp - 2 * gamma / (gamma + 1) * excess * inside.p, sonic - inside.p);

    // Beyond a weak wave, Hugoniot's relations, which are near enough for an expansion too. A supersonic flow is slowed
    // without being compressed as much, so that a pressure that acts always holds mass back.
    constexpr double weak = 0.03;
    const T rise = larger(dp / inside.p - weak, T(0.0)) + smaller(dp / inside.p + weak, T(0.0));
    dun = dun / sqrt(1.0 + (gamma + 1) / (2 * gamma) * rise);
    rho = rho + dp / (a2 * (1.0 + (gamma - 1) / (2 * gamma) * rise) * (1.0 + excess));
  }
  return {rho, inside.u + dun * dp * n.x, inside.v + dun * dp * n.y, inside.p + dp};
}

/// A gas at rest, and the way in which it enters.
template <class T>
struct Reservoir {
  T pressure;
  double temperature;
  Direction<double> direction;

  /// After an isentropic expansion to a speed.
  template <class Number>
  State<Number> at_speed(const Number& speed, const Number& total_pressure) const {
    constexpr double gamma = Compressible::gamma;
    const Number ratio = 1.0 - 0.5 * (gamma - 1) / temperature * speed * speed;
    const Number p = total_pressure * ratio * ratio * ratio * sqrt(ratio);
    return {gamma / temperature * p / ratio, speed * direction.x, speed * direction.y, p};
  }

  /// How directly it enters; a direction that does not point inwards is taken to graze.
  double inward(const Direction<double>& n) const { return std::max(-(direction.x * n.x + direction.y * n.y), 1e-9); }

  /// The speed at which it crosses the face as fast as sound. A grazing flow stops short of a vacuum.
  double choking_speed(const Direction<double>& n) const {
    return std::sqrt(temperature / (std::max(square(inward(n)), 0.02) + 0.5 * (Compressible::gamma - 1)));
  }
};

/// The speed at which a reservoir's gas meets the acoustic wave that leaves the domain, between rest and choking.
template <class T>
T entering_speed(const State<T>& inside, const Reservoir<T>& reservoir, const Normal<T>& n,
                 const Constants& constants) {
  const T un = normal_velocity(inside, n);
  const T impedance = inside.rho * Compressible::sound(inside, un, constants).speed;
  const T wave = inside.p + impedance * un;
  const double inward = reservoir.inward(n);
  const double fastest = reservoir.choking_speed(n);

  // Newton's method on p + rho a un = const, in which dp = -rho q dq.
  const auto improved = [&]<class Number>(double speed, const Number& total_pressure, const Number& rho_a,
                                          const Number& target) {
    const State<Number> w = reservoir.at_speed(Number(speed), total_pressure);
    const Number next = speed + (w.p - rho_a * (inward * speed) - target) / (w.rho * speed + rho_a * inward);
    return smaller(larger(next, Number(0.0)), Number(fastest));
  };
  double speed = std::min(std::sqrt(square(value_of(inside.u)) + square(value_of(inside.v))), fastest);
  for (int step = 0; step < 50; ++step) {
    const double before =
        std::exchange(speed, improved(speed, value_of(reservoir.pressure), value_of(impedance), value_of(wave)));
    if (std::abs(speed - before) <= 1e-7 * speed) break;
  }
  // One more step, from a speed that has converged, has the exact derivatives.
  return improved(speed, reservoir.pressure, impedance, wave);
}

}  // namespace steadfast
