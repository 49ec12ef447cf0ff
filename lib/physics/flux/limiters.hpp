#pragma once

#include "physics/fluid/state.hpp"
#include "physics/flux/flux.hpp"

// MUSCL reconstruction. Each entry gives the change from a cell's value to that on one of its faces, from the
// difference `behind` the cell and the difference `across` that face. A limiter first finds a weight from the product
// of the two differences and the sum of their squares.
namespace steadfast {

/// Van Leer's kappa family; 1/3 is of third order in one dimension.
struct Unlimited {
  static constexpr LimiterTraits traits{.name = "none", .help = "For flows without shocks.", .limits = false};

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
  static constexpr LimiterTraits traits{.name = "koren", .help = "Koren's smooth limiter, whose kappa is always 1/3."};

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

using Limiters = List<LimiterTraits, Unlimited, VanAlbada, Koren>;

/// The state of `cell` on the face that it shares with `next`. The velocity is limited as a vector, so that the
/// result does not depend on the direction of the axes.
template <class Reconstruction, class Medium, class T>
State<T> reconstruct(const State<T>& previous, const State<T>& cell, const State<T>& next, const Constants& constants) {
  const auto behind = [&](T State<T>::*w) { return cell.*w - previous.*w; };
  const auto across = [&](T State<T>::*w) { return next.*w - cell.*w; };
  const auto weight = [&](auto... w) {
    return Reconstruction::weight(((behind(w) * across(w)) + ...), ((square(behind(w)) + square(across(w))) + ...),
                                  constants);
  };
  const auto on_face = [&](T State<T>::*w, const T& s) {
    return cell.*w + Reconstruction::change(behind(w), across(w), s, constants);
  };
  using W = State<T>;
  const T of_velocity = weight(&W::u, &W::v);
  return {Medium::compressible ? on_face(&W::rho, weight(&W::rho)) : cell.rho, on_face(&W::u, of_velocity),
          on_face(&W::v, of_velocity), on_face(&W::p, weight(&W::p))};
}

}  // namespace steadfast
