#pragma once

#include "physics/fluid/fluids.hpp"
#include "physics/flux/flux.hpp"

namespace steadfast {

/// The HLLC Riemann solver of Toro, Spruce and Speares (Shock Waves 4, 1994): a slow wave, a contact and a fast wave.
/// The speeds are those of Batten and others (SIAM J. Sci. Comput. 18, 1997), with which a lone shock or contact is
/// exact. The flux is written as the mean of the two sides less each wave's jump times the magnitude of its speed.
/// A slow flow has only weak waves, for which it is Roe's flux. Slowing the outer waves would not make it upwind for
/// the slowed equations.
struct Hllc {
  static constexpr FluxTraits traits{.name = "hllc",
                                     .help = "The HLLC Riemann solver, for a gas. It needs no entropy fix.",
                                     .gas_only = true,
                                     .upwind = true,
                                     .holds_shear_layers = true,
                                     .is_roe_at_low_mach = true};

  template <class T>
  static std::array<T, 4> flux(Compressible /*fluid*/, const State<T>& left, const State<T>& right, const Normal<T>& n,
                               const Constants& constants) {
    const T un_left = normal_velocity(left, n);
    const T un_right = normal_velocity(right, n);
    const T a2_left = Compressible::temperature(left);  // in these units, the square of the speed of sound
    const T a2_right = Compressible::temperature(right);

    // Roe's average gives the speed of a lone shock; the sides' own speeds bound an expansion.
    const T weight = left.rho / (left.rho + sqrt(left.rho * right.rho));
    const T un = un_right + weight * (un_left - un_right);
    const T velocity_jump2 = square(right.u - left.u) + square(right.v - left.v);
    const T a = sqrt(a2_right + weight * (a2_left - a2_right) +
                     0.5 * (Compressible::gamma - 1) * weight * (1.0 - weight) * velocity_jump2);
    const T slow = smaller(un_left - sqrt(a2_left), un - a);
    const T fast = larger(un_right + sqrt(a2_right), un + a);

    // The contact's speed and pressure conserve mass and normal momentum across the two outer waves.
    const T mass_left = left.rho * (slow - un_left);
    const T mass_right = right.rho * (fast - un_right);
    const T contact = (right.p - left.p + mass_left * un_left - mass_right * un_right) / (mass_left - mass_right);
    const T pressure = left.p + mass_left * (contact - un_left);

    const std::array<T, 4> across_slow = change_across(slow, left, n, contact, pressure);
    const std::array<T, 4> across_fast = change_across(fast, right, n, contact, pressure);
    const std::array<T, 4> q_left = Compressible::conserved(left);
    const std::array<T, 4> q_right = Compressible::conserved(right);
    const std::array<T, 4> flux_left = Compressible::flux(left, n);
    const std::array<T, 4> flux_right = Compressible::flux(right, n);
    const T convective = magnitude(contact) + constants.convective_floor * a;
    std::array<T, 4> flux;
    for (int e = 0; e < 4; ++e) {
      const T across_contact = (q_right[e] + across_fast[e]) - (q_left[e] + across_slow[e]);
      const T dissipation =
          magnitude(slow) * across_slow[e] + convective * across_contact - magnitude(fast) * across_fast[e];
      flux[e] = 0.5 * (flux_left[e] + flux_right[e] - dissipation);
    }
    return flux;
  }

 private:
  /// The conserved variables beside the contact less those of the outer state `w`, across a wave of the given speed.
  template <class T>
  static std::array<T, 4> change_across(const T& speed, const State<T>& w, const Normal<T>& n, const T& contact,
                                        const T& pressure) {
    const T inverse_gap = 1.0 / (speed - contact);
    const T compression = (contact - normal_velocity(w, n)) * inverse_gap;
    const T push = (pressure - w.p) * inverse_gap;
    const T mass = compression * w.rho;
    return {mass, mass * w.u + push * n.x, mass * w.v + push * n.y,
            compression * Compressible::enthalpy_density(w) + push * contact};
  }
};

}  // namespace steadfast
