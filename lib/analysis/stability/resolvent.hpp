#pragma once

#include <petscksp.h>

#include "discrete/jacobian/jacobians.hpp"
#include "solve/problem.hpp"

namespace steadfast {

/// The PETSc and SLEPc options of the stability analysis start with this.
inline constexpr const char* stability_prefix = "stability_";

/// A small disturbance q exp(lambda t) of a steady state obeys (dR/dQ + lambda M) q = 0, with the mass matrix M of a
/// time-accurate run. This is the matrix (dR/dQ + s M)^-1 M for a real shift s, whose eigenvalues are 1 / (s - lambda).
class Resolvent {
 public:
  /// Time is measured in `unit`s. Throws InputError if the factors cannot fit in memory.
  Resolvent(Problem& problem, double unit);

  /// At the problem's present state.
  void factor(double shift);

  Mat matrix() const { return shell_; }
  double shift() const { return shift_; }

 private:
  void solve(Vec right_side, Vec solution, std::size_t dyads) const;

  Problem& problem_;
  Residual residual_;  ///< with the rows of the conservation laws
  ExactJacobian jacobian_;
  OwnedVec mass_;
  OwnedVec scratch_;
  OwnedMat sparse_;
  Handle<KSP, KSPDestroy> ksp_;
  std::vector<Dyad> corrections_;  ///< to the inverse, one after the other, for the Jacobian's dense part
  OwnedMat shell_;
  double shift_ = 0;
};

}  // namespace steadfast
