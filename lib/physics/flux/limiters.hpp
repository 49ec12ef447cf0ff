#pragma once

#include "physics/fluid/fluids.hpp"
#include "physics/flux/flux.hpp"

// MUSCL reconstruction. Each entry gives the change from a cell's value to that on one of its faces, from the
// difference `behind` the cell and the difference `across` that face. A limiter first finds a weight from the product
// of the two differences and the sum of their squares.
namespace steadfast {

/// Van Leer's kappa family; 1/3 is of third order in one dimension.
struct Unlimited {
  static constexpr LimiterTraits traits{.name = "none", .help = "For flows without shocks."};

  template <class T>
  static T weight(const T& /*product*/, const T& /*squares*/, const Constants& /*constants*/) {
    return T(1.0);
  }
  template <class T>
  static T change(const T& behind, const T& across, const T& /*weight*/, const Constants& constants) {
    return 0.25 * (1 - constants.kappa) * behind + 0.25 * (1 + constants.kappa) * across;
  }
};

/// Van Albada's limiter in the kappa form of Anderson, Thomas and Van Leer (AIAA J. 24, 1986).
struct VanAlbada {
  static constexpr LimiterTraits traits{.name = "van-albada", .help = "Van Albada's smooth limiter."};

  template <class T>
  static T weight(const T& product, const T& squares, const Constants& constants) {
    const double epsilon = square(constants.limiter_threshold);
    return (2.0 * product + epsilon) / (squares + epsilon);
  }

  template <class T>
  static T change(const T& behind, const T& across, const T& s, const Constants& constants) {
    return 0.25 * s * (behind + across + constants.kappa * s * (across - behind));
  }
};

/// Koren's differentiable limiter (J. Comput. Phys. 87, 1990), which belongs to kappa = 1/3.
struct Koren {
  static constexpr LimiterTraits traits{
      .name = "koren", .help = "Koren's smooth limiter, whose kappa is always 1/3.", .has_kappa = false};

  template <class T>
  static T weight(const T& product, const T& squares, const Constants& constants) {
    const double epsilon = square(constants.limiter_threshold);
    return (product + epsilon) / (2.0 * squares - product + 3 * epsilon);
  }

  template <class T>
  static T change(const T& behind, const T& across, const T& weight, const Constants& /*constants*/) {
    return (0.5 * behind + across) * weight;
  }
};

/// Van Albada's limiter, faded out in subsonic flow: a steady shock always has supersonic flow ahead of it. Its
/// threshold is relative to the cell's own state, so it is the same at any level of pressure.
struct Supersonic : VanAlbada {
  static constexpr LimiterTraits traits{.name = "supersonic",
                                        .help = "Van Albada's limiter, only where the flow is near Mach 1 or faster.",
                                        .is_local = true};

  /// (M^2 - 1) / (M^2 + 1) at the ends of the fading, which are Mach 0.905 and 1.105.
  static constexpr double fading = 0.1;

  /// Positive where `share` is; it needs no division.
  template <class T>
  static T margin(const State<T>& w) {
    return w.rho * (w.u * w.u + w.v * w.v) - (1 - fading) / (1 + fading) * Compressible::gamma * w.p;
  }

  /// How much of the limiter a cell asks for. A ghost may have no positive pressure.
  template <class T>
  static T share(const State<T>& w) {
    const T momentum = w.rho * (w.u * w.u + w.v * w.v);
    const T stiffness = Compressible::gamma * w.p;
    return smooth_step((momentum - stiffness) / (fading * (magnitude(momentum) + magnitude(stiffness))));
  }
};

/// `Supersonic`, with two changes in subsonic flow that leave it little spurious entropy, and so little false drag. The
/// two states of a face are centred on the mean of its two cells, as in a scheme that keeps kinetic energy, so the
/// reconstruction gives only their jump. That jump is narrowed, most of all in the normal velocity of a gas, which an
/// upwind flux would damp at the speed of sound (Thornber and others, J. Comput. Phys. 227, 2008).
struct LowDissipation : Supersonic {
  static constexpr LimiterTraits traits{
      .name = "low-dissipation",
      .help = "The same near Mach 1 or faster. Slower flow has central differences with little upwind dissipation.",
      .is_local = true,
      .is_centred = true};

  /// The shares of the jumps that are left out. The incompressible fluid has slower sound than any gas, and these bring
  /// its dissipation near that of a slow gas.
  struct Narrowing {
    double normal_velocity, tangential_velocity, pressure;
  };
  static constexpr Narrowing in_gas{0.75, 0.4, 0}, in_liquid{0.3, 0.4, 0.4};

  /// How far the changes apply to a face whose cells have the mean `w`: wholly up to Mach 0.63, and not at all from
  /// 0.89 on.
  template <class Medium, class T>
  static T calmness(const State<T>& w) {
    if constexpr (!Medium::compressible) return T(1.0);
    return smooth_step(3.0 - (5 / Compressible::gamma) * w.rho * (w.u * w.u + w.v * w.v) / w.p);
  }

  /// Makes the share `calm` of the changes, and of the first only the share `centring` of that.
  template <class Medium, class T>
  static void centre(State<T>& left, State<T>& right, const State<T>& middle, const Normal<T>& n, const T& calm,
                     double centring) {
    State<T> centred = blend(mean(left, right), middle, centring * calm);
    State<T> half{0.5 * (right.rho - left.rho), 0.5 * (right.u - left.u), 0.5 * (right.v - left.v),
                  0.5 * (right.p - left.p)};
    constexpr Narrowing narrowing = Medium::compressible ? in_gas : in_liquid;
    const T kept = 1.0 - narrowing.tangential_velocity * calm;
    const T normal = normal_velocity(half, n) * calm * (narrowing.normal_velocity - narrowing.tangential_velocity);
    half.u = kept * half.u - normal * n.x;
    half.v = kept * half.v - normal * n.y;
    if constexpr (narrowing.pressure > 0) half.p = half.p * (1.0 - narrowing.pressure * calm);
    left = {centred.rho - half.rho, centred.u - half.u, centred.v - half.v, centred.p - half.p};
    right = {centred.rho + half.rho, centred.u + half.u, centred.v + half.v, centred.p + half.p};
  }
};

using Limiters = List<LimiterTraits, Unlimited, VanAlbada, Koren, Supersonic, LowDissipation>;

/// The state of `cell` on the face that it shares with `next`. The velocity is limited as a vector, so that the
/// result does not depend on the direction of the axes.
template <class Reconstruction, class Medium, class T>
State<T> reconstruct(const State<T>& previous, const State<T>& cell, const State<T>& next, const Constants& constants) {
  const auto behind = [&](T State<T>::*w) { return cell.*w - previous.*w; };
  const auto across = [&](T State<T>::*w) { return next.*w - cell.*w; };
  const auto weight = [&](const auto& inverse_unit2, auto... w) {
    return Reconstruction::weight(inverse_unit2 * ((behind(w) * across(w)) + ...),
                                  inverse_unit2 * ((square(behind(w)) + square(across(w))) + ...), constants);
  };
  using W = State<T>;
  const auto on_face = [&](const T& of_density, const T& of_velocity, const T& of_pressure) {
    const auto value = [&](T W::*w, const T& s) {
      return cell.*w + Reconstruction::change(behind(w), across(w), s, constants);
    };
    return W{Medium::compressible ? value(&W::rho, of_density) : cell.rho, value(&W::u, of_velocity),
             value(&W::v, of_velocity), value(&W::p, of_pressure)};
  };
  if constexpr (!Reconstruction::traits.is_local) {
    return on_face(weight(1.0, &W::rho), weight(1.0, &W::u, &W::v), weight(1.0, &W::p));
  } else if constexpr (Medium::compressible) {
    const auto calm = [](const W& w) { return 1.0 - Reconstruction::share(w); };
    const T share = 1.0 - calm(previous) * calm(cell) * calm(next);
    const auto faded = [&](const T& s) { return 1.0 + share * (s - 1.0); };
    const T inverse_stiffness = 1.0 / (Medium::gamma * cell.p);
    return on_face(faded(weight(1.0 / square(cell.rho), &W::rho)),
                   faded(weight(magnitude(cell.rho * inverse_stiffness), &W::u, &W::v)),
                   faded(weight(square(inverse_stiffness), &W::p)));
  } else {
    return reconstruct<Unlimited, Medium>(previous, cell, next, constants);
  }
}

}  // namespace steadfast
