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
    const T a = sqrt(a2);
    const T inverse_a2 = 1.0 / a2;
    const T un = u * n.x + v * n.y;

    const T du = right.u - left.u;
    const T dv = right.v - left.v;
    const T dp = right.p - left.p;
    const T dun = du * n.x + dv * n.y;
    const T width = constants.entropy_fix * a;
    const T half_inverse_width = a * inverse_a2 * (0.5 / constants.entropy_fix);
    const T convective = magnitude(un) + constants.convective_floor * a;
    const T fast = fixed(un + a, width, half_inverse_width);
    const T slow = fixed(un - a, width, half_inverse_width);

    // The acoustic waves enter by what their speeds add to the convective one.
    const T even = 0.5 * (fast + slow) - convective;
    const T odd = 0.5 * (fast - slow) * a;
    const T mass_wave = (even * dp + odd * rho * dun) * inverse_a2;
    const T normal_wave = even * rho * dun + odd * dp * inverse_a2;
    const T drho = right.rho - left.rho;
    const T mass = convective * drho + mass_wave;
    const T shear = convective * rho;
    const std::array<T, 4> dissipation{mass, mass * u + shear * du + normal_wave * n.x,
                                       mass * v + shear * dv + normal_wave * n.y,
                                       convective * (dp * (1 / (Compressible::gamma - 1)) + kinetic * drho) +
                                           shear * (u * du + v * dv) + mass_wave * h + normal_wave * un};
    return upwinded(Compressible::flux(left, n), Compressible::flux(right, n), dissipation);
  }

  template <class T>
  static std::array<T, 3> flux(Incompressible /*fluid*/, const State<T>& left, const State<T>& right,
                               const Normal<T>& n, const Constants& constants) {
    const State<T> w = mean(left, right);
    const T un = normal_velocity(w, n);
    const T ut = tangential_velocity(w, n);
    const T c = Incompressible::sound_speed(w, un);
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
