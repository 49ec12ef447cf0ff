#pragma once

#include <complex>
#include <functional>

#include "analysis/stability/resolvent.hpp"

namespace steadfast {

/// A disturbance that varies as its shape times exp(eigenvalue t). Its conjugate is one too.
struct Eigenpair {
  std::complex<double> eigenvalue;
  std::array<OwnedVec, 2> shape;  ///< the real and the imaginary part
};

/// The eigenvalues whose moduli lie between two bounds.
struct Band {
  double low = 0;
  double high = 0;

  bool holds(std::complex<double> eigenvalue) const {
    return std::abs(eigenvalue) >= low && std::abs(eigenvalue) <= high;
  }
};

struct BandSearch {
  std::vector<Eigenpair> modes;  ///< that have converged, the least stable first
  /// The least stable estimate of an eigenvalue in the band that has not converged.
  std::optional<std::complex<double>> next;
  bool is_weakened = false;  ///< the user's options make it less thorough, so that it may have missed a mode
};

/// Throws InputError if this build has no SLEPc.
void require_slepc();

/// Seeks up to `most_modes` of the least stable modes in a band round the resolvent's shift, by the Krylov-Schur
/// method. It gives up when `is_interrupted`, which must be the same on every rank.
BandSearch search_band(const Resolvent& resolvent, Band band, int most_modes,
                       const std::function<bool()>& is_interrupted);

}  // namespace steadfast
