#pragma once

#include <algorithm>
#include <cstdlib>
#include <span>
#include <vector>

namespace steadfast {

/// The weights w that minimise |r + A w|, from the inner products of A's columns. Columns further apart than
/// `bandwidth` must be orthogonal.
class NormalEquations {
 public:
  NormalEquations(int columns, int bandwidth);

  int columns() const { return columns_; }
  double& product(int a, int b) { return sums_[std::min(a, b) * (bandwidth_ + 1) + std::abs(a - b)]; }
  double& product_with_residual(int column) { return sums_[columns_ * (bandwidth_ + 1) + column]; }

  /// Makes a column empty.
  void clear(int column);

  /// All the inner products, to be summed over the ranks.
  std::span<double> sums() { return sums_; }

  /// Columns are scaled to one length and a small ridge is added, so dependent columns share a weight and an empty
  /// one gets none. Products that are not finite give no weights at all: zeros.
  std::vector<double> weights() const;

 private:
  int columns_;
  int bandwidth_;
  std::vector<double> sums_;  ///< the lower band as LAPACK stores it, then the products with r
};

}  // namespace steadfast
