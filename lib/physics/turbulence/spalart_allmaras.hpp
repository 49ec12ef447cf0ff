#pragma once

#include "physics/fluid/state.hpp"

/// The negative Spalart-Allmaras model (Allmaras, Johnson and Spalart, ICCFD7-1902), as NASA's Turbulence Modeling
/// Resource defines SA-neg: in non-conservative form, with ft2, without the trip, and with S-tilde limited by its
/// note 1(c). `nu` is the laminar kinematic viscosity.
namespace steadfast::spalart_allmaras {

inline constexpr double cb1 = 0.1355, cb2 = 0.622, sigma = 2.0 / 3, kappa = 0.41;
inline constexpr double cw1 = cb1 / (kappa * kappa) + (1 + cb2) / sigma, cw2 = 0.3, cw3 = 2;
inline constexpr double cv1 = 7.1, cv2 = 0.7, cv3 = 0.9, ct3 = 1.2, ct4 = 0.5, cn1 = 16;

template <class T>
T fv1(const T& chi) {
  const T cube = chi * chi * chi;
  return cube / (cube + cv1 * cv1 * cv1);
}

/// The kinematic eddy viscosity.
template <class T>
T eddy_viscosity(const T& nu_tilde, const T& nu) {
  const T positive = larger(nu_tilde, T(0.0));
  return positive * fv1(positive / nu);
}

/// Production less destruction.
template <class T>
T source(const T& nu_tilde, const T& nu, const T& vorticity, const Value<T>& inverse_distance_squared) {
  const T chi = larger(nu_tilde, T(0.0)) / nu;
  const T fv2 = 1.0 - chi / (1.0 + chi * fv1(chi));
  const T wall_rate = nu_tilde * (inverse_distance_squared * (1 / (kappa * kappa)));
  const T s_bar = wall_rate * fv2;
  const T s_tilde =
      vorticity + select(value_of(s_bar) < -cv2 * value_of(vorticity),
                         vorticity * (cv2 * cv2 * vorticity + cv3 * s_bar) / ((cv3 - 2 * cv2) * vorticity - s_bar),
                         s_bar);
  const T r = select(value_of(wall_rate) < 10.0 * value_of(s_tilde), wall_rate / s_tilde, T(10.0));
  const T g = r + cw2 * (square(r * r * r) - r);
  constexpr double cw3_sixth = cw3 * cw3 * cw3 * cw3 * cw3 * cw3;
  const T fw = g * inverse_sixth_root((square(g * g * g) + cw3_sixth) * (1 / (1 + cw3_sixth)));
  const T ft2 = ct3 * exp_of_minus(ct4 * chi * chi);
  const T destruction = nu_tilde * nu_tilde * inverse_distance_squared;
  const T positive = cb1 * (1.0 - ft2) * s_tilde * nu_tilde - (cw1 * fw - cb1 / (kappa * kappa) * ft2) * destruction;
  const T negative = cb1 * (1 - ct3) * vorticity * nu_tilde + cw1 * destruction;
  return select(value_of(nu_tilde) > 0.0, positive, negative);
}

/// What a face, per unit area, adds to the residual of its left cell and takes from that of its right cell, in the
/// units of `left` and `right`, which `unit` turns into nu-tilde. Advection is upwind and of first order. The cb2
/// term is written as div(nu-tilde grad nu-tilde) - nu-tilde div(grad nu-tilde), so each cell has its own diffusivity.
template <class T>
std::array<T, 2> transport(const T& left, const T& right, const T& normal_gradient, const T& normal_velocity,
                           const T& nu, double unit) {
  const T nu_tilde = (0.5 * unit) * (left + right);
  const T chi = smaller(nu_tilde, T(0.0)) / nu;
  const T cube = chi * chi * chi;
  const T diffusivity = nu + nu_tilde * (cn1 + cube) / (cn1 - cube);
  const T jump = right - left;
  const T cross = (0.5 * cb2 * unit) * jump;
  const T speed = magnitude(normal_velocity);
  const T gradient = normal_gradient * (1 / sigma);
  return {0.5 * (normal_velocity - speed) * jump - (diffusivity + cross) * gradient,
          -0.5 * (normal_velocity + speed) * jump - (diffusivity - cross) * gradient};
}

}  // namespace steadfast::spalart_allmaras
