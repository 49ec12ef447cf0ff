#pragma once

#include "physics/fluid/fluids.hpp"
#include "physics/flux/flux.hpp"

namespace steadfast {

/// Van Leer's flux-vector splitting (Lecture Notes in Physics 170, 1982), as Riggins uses it.
struct VanLeer {
  static constexpr FluxTraits traits{.name = "van-leer",
                                     .help = "Van Leer's flux-vector splitting, for a gas. It smears boundary layers.",
                                     .gas_only = true,
                                     .upwind = true,
                                     .holds_shear_layers = false,
                                     .has_low_mach = false,
                                     .spectral_radius_ratio = 1.57};  // (gamma + 3) / (2 gamma)

  /// The part of the flux that moves along the normal (sign 1) or against it (sign -1).
  template <class T>
  static std::array<T, 4> part(const State<T>& w, const Normal<T>& n, double sign) {
    constexpr double gamma = Compressible::gamma;
    const T un = normal_velocity(w, n);
    const T a = sqrt(Compressible::temperature(w));
    const T mass = 0.25 * sign * w.rho * square(un + sign * a) / a;
    const T push = (2 * sign * a - un) * (1 / gamma);
    const T energy =
        square((gamma - 1) * un + 2 * sign * a) * (0.5 / (gamma * gamma - 1)) + 0.5 * (w.u * w.u + w.v * w.v - un * un);
    std::array<T, 4> split{mass, mass * (w.u + push * n.x), mass * (w.v + push * n.y), mass * energy};
    const std::array<T, 4> whole = Compressible::flux(w, n);
    const auto along = value_of(un) * sign;
    for (int e = 0; e < 4; ++e) {
      split[e] = select(along > value_of(a), whole[e], select(along < -value_of(a), T(0.0), split[e]));
    }
    return split;
  }

  template <class T>
  static std::array<T, 4> flux(Compressible /*fluid*/, const State<T>& left, const State<T>& right, const Normal<T>& n,
                               const Constants& /*constants*/) {
    std::array<T, 4> sum = part(left, n, 1);
    const std::array<T, 4> backward = part(right, n, -1);
    for (int e = 0; e < 4; ++e) sum[e] = sum[e] + backward[e];
    return sum;
  }
};

}  // namespace steadfast
