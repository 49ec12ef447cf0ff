#pragma once

#include "physics/fluid/fluids.hpp"
#include "physics/flux/flux.hpp"

namespace steadfast {

/// The central flux with the second- and fourth-difference dissipation of Jameson, Schmidt and Turkel (AIAA 81-1259),
/// scaled by the spectral radius. The sensor and the switch between the two differences are smooth.
struct Central {
  static constexpr FluxTraits traits{.name = "central",
                                     .help = "Central differences with Jameson, Schmidt and Turkel's dissipation.",
                                     .gas_only = false,
                                     .upwind = false,
                                     .holds_shear_layers = false};

  /// The mean of the two cells' fluxes.
  template <class Medium, class T>
  static std::array<T, Medium::equations> mean_flux(const State<T>& left, const State<T>& right, const Normal<T>& n) {
    auto flux = Medium::flux(left, n);
    const auto other = Medium::flux(right, n);
    for (int e = 0; e < Medium::equations; ++e) flux[e] = 0.5 * (flux[e] + other[e]);
    return flux;
  }

  /// The flux through the face between the middle two of four cells in a row.
  template <class Medium, class T>
  static std::array<T, Medium::equations> flux(const std::array<State<T>, 4>& w, const Normal<T>& n,
                                               const Constants& constants) {
    const T radius = spectral_radius<Medium>(w[1], w[2], n, constants);
    const T second = second_difference<Medium>(w, constants);
    const double k4 = constants.fourth_difference;
    const T fourth = Medium::compressible ? k4 * k4 * k4 / (k4 * k4 + 4.0 * second * second) : T(k4);
    const auto at = [&](int k) { return damped<Medium>(w[k], constants); };
    const std::array q{at(0), at(1), at(2), at(3)};
    auto flux = mean_flux<Medium>(w[1], w[2], n);
    for (int e = 0; e < Medium::equations; ++e) {
      const T jump = q[2][e] - q[1][e];
      flux[e] = flux[e] - radius * (second * jump - fourth * (q[3][e] - q[0][e] - 3.0 * jump));
    }
    return flux;
  }

  /// The flux between two cells that stands in for it in the compact Jacobian; `w` holds the values of all four.
  /// Second differences take the place of the fourth, which are four times as strong on the shortest wave.
  template <class Medium, class T>
  static std::array<T, Medium::equations> two_point_flux(const State<T>& left, const State<T>& right,
                                                         const std::array<State<Value<T>>, 4>& w, const Normal<T>& n,
                                                         const Constants& constants) {
    const Value<T> coefficient = 2.0 * second_difference<Medium>(w, constants) + 4 * constants.fourth_difference;
    const T damping = spectral_radius<Medium>(left, right, n, constants) * coefficient;
    const auto q_left = damped<Medium>(left, constants);
    const auto q_right = damped<Medium>(right, constants);
    auto flux = mean_flux<Medium>(left, right, n);
    for (int e = 0; e < Medium::equations; ++e) flux[e] = flux[e] - damping * (q_right[e] - q_left[e]);
    return flux;
  }

  /// The coefficient of second differences, which is of first order at a shock and of third elsewhere.
  template <class Medium, class T>
  static T second_difference(const std::array<State<T>, 4>& w, const Constants& constants) {
    if constexpr (!Medium::compressible) return T(0.0);
    const auto sensor = [&](int k) {
      return (w[k - 1].p - 2.0 * w[k].p + w[k + 1].p) / (w[k - 1].p + 2.0 * w[k].p + w[k + 1].p);
    };
    constexpr double rounding = 1e-3;  // of the corner at a sensor of zero
    return constants.second_difference * (sqrt(square(sensor(1)) + square(sensor(2)) + rounding * rounding) - rounding);
  }

 private:
  template <class Medium, class T>
  static T spectral_radius(const State<T>& left, const State<T>& right, const Normal<T>& n,
                           const Constants& constants) {
    const State<T> w = mean(left, right);
    const T un = normal_velocity(w, n);
    return magnitude(un) + Medium::sound(w, un, constants).speed;
  }

  /// The conserved variables, with enthalpy for energy so that a uniform total enthalpy is a solution. Where sound
  /// is slowed, pressure counts as the density that it would add to so soft a gas.
  template <class Medium, class T>
  static std::array<T, Medium::equations> damped(const State<T>& w, const Constants& constants) {
    auto q = Medium::conserved(w);
    if constexpr (Medium::compressible) {
      if (constants.is_low_mach()) {
        const T added = (1 / constants.sound_scale - 1) * (w.p - 1 / Medium::gamma);
        q[Medium::density] = q[Medium::density] + added;
        q[Medium::energy] = q[Medium::energy] + added * (1 / (Medium::gamma - 1));
      }
      q[Medium::energy] = q[Medium::energy] + w.p;
    }
    return q;
  }
};

}  // namespace steadfast
