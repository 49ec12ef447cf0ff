#pragma once

#include "physics/fluid/fluids.hpp"
#include "physics/flux/flux.hpp"

namespace steadfast {

/// Roe's flux-difference splitting (J. Comput. Phys. 43, 1981), for both fluids.
struct Roe {
  static constexpr FluxTraits traits{.name = "roe",
                                     .help = "Roe's approximate Riemann solver, with Harten's entropy fix.",
                                     .gas_only = false,
                                     .upwind = true,
                                     .holds_shear_layers = true,
                                     .has_entropy_fix = true};

  template <class T>
  static std::array<T, 4> flux(Compressible /*fluid*/, const State<T>& left, const State<T>& right, const Normal<T>& n,
                               const Constants& constants) {
    const T rho = sqrt(left.rho * right.rho);
    const T weight = left.rho / (left.rho + rho);
    const T u = right.u + weight * (left.u - right.u);
    const T v = right.v + weight * (left.v - right.v);
    const T inverse_product = 1.0 / (left.rho * right.rho);
    const T h_left = Compressible::enthalpy_density(left) * right.rho * inverse_product;
    const T h_right = Compressible::enthalpy_density(right) * left.rho * inverse_product;
    const T h = h_right + weight * (h_left - h_right);
    const T kinetic = 0.5 * (u * u + v * v);
    const T a2 = (Compressible::gamma - 1) * (h - kinetic);
    const Average<T> average{rho, u, v, h, kinetic, a2};
    const State<T> jump{right.rho - left.rho, right.u - left.u, right.v - left.v, right.p - left.p};
    return upwinded(Compressible::flux(left, n), Compressible::flux(right, n),
                    constants.is_low_mach() ? slowed_dissipation(average, jump, n, constants)
                                            : dissipation(average, jump, n, constants));
  }

  template <class T>
  static std::array<T, 3> flux(Incompressible /*fluid*/, const State<T>& left, const State<T>& right,
                               const Normal<T>& n, const Constants& constants) {
    const State<T> w = mean(left, right);
    const T un = normal_velocity(w, n);
    const T ut = tangential_velocity(w, n);
    const T c = Incompressible::sound(w, un, constants).speed;
    const T inverse_c = 1.0 / c;
    const State<T> jump{T(0.0), right.u - left.u, right.v - left.v, right.p - left.p};
    const T dun = normal_velocity(jump, n);

    // Strengths times speeds of the waves un + c and un - c, which never change direction.
    const T fast = 0.5 * inverse_c * (un + c) * (dun - (un - c) * jump.p);
    const T slow = 0.5 * inverse_c * (c - un) * ((un + c) * jump.p - dun);
    const T shear = tangential_velocity(jump, n) - ut * inverse_c * (fast + slow);
    const T normal = fast * (un + c) + slow * (un - c);
    const T tangential =
        ut * inverse_c * (fast * (un + c) - slow * (un - c)) + (magnitude(un) + constants.convective_floor * c) * shear;
    return upwinded(Incompressible::flux(left, n), Incompressible::flux(right, n),
                    {fast + slow, normal * n.x - tangential * n.y, normal * n.y + tangential * n.x});
  }

 private:
  template <class T>
  struct Average {
    T rho, u, v, h, kinetic, a2;
  };

  /// All waves at the convective speed, and the acoustic ones again by what their speeds add to it. Those add
  /// `mass_wave` to the density, and `normal_wave` to the momentum along the normal.
  template <class T>
  static std::array<T, 4> sum_of_waves(const Average<T>& w, const State<T>& jump, const Normal<T>& n,
                                       const T& convective, const T& mass_wave, const T& normal_wave) {
    const T mass = convective * jump.rho + mass_wave;
    const T shear = convective * w.rho;
    return {mass, mass * w.u + shear * jump.u + normal_wave * n.x, mass * w.v + shear * jump.v + normal_wave * n.y,
            convective * (jump.p * (1 / (Compressible::gamma - 1)) + w.kinetic * jump.rho) +
                shear * (w.u * jump.u + w.v * jump.v) + mass_wave * w.h + normal_wave * (w.u * n.x + w.v * n.y)};
  }

  template <class T>
  static std::array<T, 4> dissipation(const Average<T>& w, const State<T>& jump, const Normal<T>& n,
                                      const Constants& constants) {
    const T a = sqrt(w.a2);
    const T inverse_a2 = 1.0 / w.a2;
    const T un = w.u * n.x + w.v * n.y;
    const T dun = normal_velocity(jump, n);
    const T width = constants.entropy_fix * a;
    const T half_inverse_width = a * inverse_a2 * (0.5 / constants.entropy_fix);
    const T convective = magnitude(un) + constants.convective_floor * a;
    const T fast = fixed(un + a, width, half_inverse_width);
    const T slow = fixed(un - a, width, half_inverse_width);
    const T even = 0.5 * (fast + slow) - convective;
    const T odd = 0.5 * (fast - slow) * a;
    return sum_of_waves(w, jump, n, convective, (even * jump.p + odd * w.rho * dun) * inverse_a2,
                        even * w.rho * dun + odd * jump.p * inverse_a2);
  }

  /// The same for the waves of `Compressible::sound`. They belong to a gas that gains `softness` times each rise in
  /// pressure as mass without momentum, so they carry that mass too, and a change of the tangential velocity.
  template <class T>
  static std::array<T, 4> slowed_dissipation(const Average<T>& w, const State<T>& jump, const Normal<T>& n,
                                             const Constants& constants) {
    const double scale = constants.sound_scale;
    const T un = w.u * n.x + w.v * n.y;
    const T ut = w.v * n.x - w.u * n.y;
    const T drift = (1 - scale) * un;
    const T c = sqrt(scale * w.a2 + drift * un);
    const T inverse_c = 1.0 / c;
    const T inverse_a2 = 1.0 / w.a2;
    const T softness = (1 / scale - 1) * inverse_a2;
    const T width = constants.entropy_fix * c;
    const T half_inverse_width = inverse_c * (0.5 / constants.entropy_fix);
    const T convective = magnitude(un) + constants.convective_floor / std::sqrt(scale) * c;
    const T fast = fixed(un + c, width, half_inverse_width);
    const T slow = fixed(un - c, width, half_inverse_width);
    const T even = 0.5 * (fast + slow) - convective;
    const T odd = 0.5 * (fast - slow);

    // The two waves' jumps in pressure have the sum `jump.p`, and this difference.
    const T difference = (scale * w.rho * w.a2 * normal_velocity(jump, n) - drift * jump.p) * inverse_c;
    const T weighted_sum = even * jump.p + odd * difference;
    const T weighted_difference = even * difference + odd * jump.p;
    const T normal_wave = (drift * weighted_sum + c * weighted_difference) * inverse_a2 * (1 / scale);
    const T tangential_wave = softness * ut * (un * inverse_c * weighted_difference + weighted_sum);
    const T added_mass = softness * (convective * jump.p + weighted_sum);
    const std::array<T, 4> waves = sum_of_waves(w, jump, n, convective, weighted_sum * inverse_a2, normal_wave);
    return {waves[0] + added_mass, waves[1] - tangential_wave * n.y, waves[2] + tangential_wave * n.x,
            waves[3] + tangential_wave * ut + added_mass * (w.h - 2.0 * w.kinetic)};
  }

  /// Harten's entropy fix: a parabola that meets |speed| with the same slope.
  template <class T>
  static T fixed(const T& speed, const T& width, const T& half_inverse_width) {
    const T size = magnitude(speed);
    return select(value_of(size) < value_of(width), (speed * speed + width * width) * half_inverse_width, size);
  }

  template <class T, std::size_t N>
  static std::array<T, N> upwinded(const std::array<T, N>& left, const std::array<T, N>& right,
                                   const std::array<T, N>& dissipation) {
    std::array<T, N> flux;
    for (std::size_t e = 0; e < N; ++e) flux[e] = 0.5 * (left[e] + right[e] - dissipation[e]);
    return flux;
  }
};

}  // namespace steadfast
