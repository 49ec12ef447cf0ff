#pragma once

#include "physics/state.hpp"

// Each reconstruction gives the change from a cell's value to that on one of its faces, from the difference `behind`
// the cell and the difference `across` that face.
namespace steadfast {

struct FirstOrder {
  template <class T>
  static T change(const T& /*behind*/, const T& /*across*/, const Constants& /*constants*/) {
    return T(0.0);
  }
};

/// Van Leer's kappa family; 1/3 is of third order in one dimension.
struct Muscl {
  template <class T>
  static T change(const T& behind, const T& across, const Constants& constants) {
    return 0.25 * (1 - constants.kappa) * behind + 0.25 * (1 + constants.kappa) * across;
  }
};

/// Van Albada's limiter in the kappa form of Anderson, Thomas and Van Leer (AIAA J. 24, 1986).
struct VanAlbada {
  template <class T>
  static T change(const T& behind, const T& across, const Constants& constants) {
    const double epsilon = square(constants.limiter_threshold);
    const T s = (2.0 * behind * across + epsilon) / (behind * behind + across * across + epsilon);
    return 0.25 * s * (behind + across + constants.kappa * s * (across - behind));
  }
};

/// Koren's differentiable limiter (J. Comput. Phys. 87, 1990), which belongs to kappa = 1/3.
struct Koren {
  template <class T>
  static T change(const T& behind, const T& across, const Constants& constants) {
    const double epsilon = square(constants.limiter_threshold);
    const T product = behind * across;
    return 0.5 * (behind + 2.0 * across) * (product + epsilon) /
           (2.0 * (behind * behind + across * across) - product + 3 * epsilon);
  }
};

/// The state of `cell` on the face that it shares with `next`.
template <class Reconstruction, class Medium, class T>
State<T> reconstruct(const State<T>& previous, const State<T>& cell, const State<T>& next, const Constants& constants) {
  const auto on_face = [&](T State<T>::*w) {
    return cell.*w + Reconstruction::change(cell.*w - previous.*w, next.*w - cell.*w, constants);
  };
  return {Medium::compressible ? on_face(&State<T>::rho) : cell.rho, on_face(&State<T>::u), on_face(&State<T>::v),
          on_face(&State<T>::p)};
}

}  // namespace steadfast
