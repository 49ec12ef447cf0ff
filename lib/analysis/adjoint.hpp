#pragma once

#include "discrete/sensitivity/lagrangian.hpp"
#include "solve/implicit/linearisation.hpp"

namespace steadfast {

/// The derivatives of one functional of a converged flow.
struct ForceGradient {
  double value = 0;
  double alpha = 0;  ///< per degree
  double mach = 0;
  double reynolds = 0;
  std::vector<Grid> nodes{};  ///< by the x and y of each node of each block
  int iterations = 0;         ///< of the adjoint
  double seconds = 0;         ///< what it would have taken as the only one
};

/// The discrete adjoint: for a functional F, it solves (dR/dQ)^T psi = dF/dQ. Its PETSc options start with -adjoint_.
class Adjoint {
 public:
  /// Throws InputError for options that cannot be honoured.
  explicit Adjoint(Problem& problem);

  /// At the problem's present state, which must have converged.
  void linearise();

  /// Psi, to a relative tolerance; null if it does not converge.
  OwnedVec solve(const Functional& functional, double tolerance);

  /// Nothing if the adjoint does not converge. `domain` is the problem's whole grid.
  std::optional<ForceGradient> gradient(const Functional& functional, const Domain& domain);

 private:
  Problem& problem_;
  Linearisation jacobian_;
  /// The terms of dF/dQ, with the global numbers of their unknowns.
  std::vector<std::pair<PetscInt, Forces>> force_slopes_;
};

}  // namespace steadfast
