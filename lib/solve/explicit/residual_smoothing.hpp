#pragma once

#include <span>
#include <vector>

#include "discrete/results.hpp"

namespace steadfast {

/// Jameson and Baker's implicit residual smoothing, (1 - theta d_ii)(1 - theta d_jj) smoothed = given, on one rank's
/// cells with zeros beyond them. The coefficients are constant, so the tridiagonal factors are made once.
class ResidualSmoothing {
 public:
  ResidualSmoothing(const Box& box, int unknowns, double theta);

  /// The values hold the box's cells in order, a cell's unknowns together.
  void apply(std::span<double> values) const;

 private:
  Box box_;
  int unknowns_;
  double theta_;
  std::vector<double> inverse_pivots_;
};

}  // namespace steadfast
