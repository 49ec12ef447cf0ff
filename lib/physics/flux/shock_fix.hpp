#pragma once

#include "physics/fluid/fluids.hpp"

// What an upwind flux needs at a strong shock. The reconstruction falls to first order there, and the faces that
// cross the shock's front damp the shear and entropy waves, whose freedom along it makes the carbuncle (Quirk, Int. J.
// Numer. Methods Fluids 18, 1994; Sanders, Morano and Druguet, J. Comput. Phys. 145, 1998). The sensor reads pressure
// alone, so it does not see a boundary layer.
namespace steadfast::shock_fix {

/// The contrast (a - b)^2 / (a^2 + b^2) of two pressures at which the fix begins, and at which it is whole. Their
/// ratios are 2.35 and 4.8, those of normal shocks at Mach 1.47 and 2.06.
inline constexpr double onset = 0.28, whole = 0.6;

/// Positive where `strength` is; it needs no division.
template <class T>
T margin(const T& a, const T& b) {
  return square(a - b) - onset * (a * a + b * b);
}

/// From 0 to 1, by the pressures on the two sides of a cell.
template <class T>
T strength(const T& a, const T& b) {
  const T contrast = square(a - b) / (a * a + b * b + 1e-30);
  return smooth_step((contrast - 0.5 * (whole + onset)) * (2 / (whole - onset)));
}

/// A smooth maximum of two strengths.
template <class T>
T either(const T& a, const T& b) {
  return a + b - a * b;
}

/// Damps the shear and entropy waves of a flux as if they moved at `share` times the speed of sound.
template <class T, class Share>
void damp(std::array<T, 4>& flux, const State<T>& left, const State<T>& right, const Normal<T>& n, const Share& share) {
  const State<T> w = mean(left, right);
  const T a2 = Compressible::temperature(w);
  const T rate = sqrt(a2) * (0.5 * share);
  const T entropy = rate * (right.rho - left.rho - (right.p - left.p) / a2);
  const T shear = rate * w.rho * (tangential_velocity(right, n) - tangential_velocity(left, n));
  flux[0] = flux[0] - entropy;
  flux[1] = flux[1] - entropy * w.u + shear * n.y;
  flux[2] = flux[2] - entropy * w.v - shear * n.x;
  flux[3] = flux[3] - entropy * 0.5 * (w.u * w.u + w.v * w.v) - shear * tangential_velocity(w, n);
}

}  // namespace steadfast::shock_fix
