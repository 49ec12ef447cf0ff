#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "discrete/layout/rim.hpp"

namespace steadfast {

/// Jameson and Baker's implicit residual smoothing, (1 - theta d_ii)(1 - theta d_jj) smoothed = given, on one patch's
/// cells with zeros beyond them. The coefficients are constant, so the tridiagonal factors are made once.
class ResidualSmoothing {
 public:
  ResidualSmoothing(const Patch& patch, int unknowns, double theta)
      : box_(patch.box),
        first_cell_(patch.first_cell),
        unknowns_(unknowns),
        theta_(theta),
        inverse_pivots_(std::max(box_.ni, box_.nj)) {
    double previous = 0;
    for (double& inverse : inverse_pivots_) previous = inverse = 1 / (1 + 2 * theta - theta * theta * previous);
  }

  /// The values hold the rank's cells in order, a cell's unknowns together.
  void apply(std::span<double> values) const {
    values = values.subspan(static_cast<std::size_t>(first_cell_) * unknowns_);
    // Solves along lines of `count` points, `step` apart. All lines advance together, so that none waits for its own
    // recurrence: `for_each_line` gives each one's first entry.
    const auto solve = [&](int count, int step, const auto& for_each_line) {
      for_each_line([&](double* x) { *x *= inverse_pivots_[0]; });
      for (int k = 1; k < count; ++k) {
        for_each_line([at = k * step, step, theta = theta_, inverse = inverse_pivots_[k]](double* x) {
          x[at] = (x[at] + theta * x[at - step]) * inverse;
        });
      }
      for (int k = count - 2; k >= 0; --k) {
        for_each_line(
            [at = k * step, step, share = theta_ * inverse_pivots_[k]](double* x) { x[at] += share * x[at + step]; });
      }
    };
    const int row = box_.ni * unknowns_;
    solve(box_.ni, unknowns_, [&](const auto& visit) {
      for (int e = 0; e < unknowns_; ++e) {
        for (int j = 0; j < box_.nj; ++j) visit(&values[j * row + e]);
      }
    });
    solve(box_.nj, row, [&](const auto& visit) {
      for (int entry = 0; entry < row; ++entry) visit(&values[entry]);
    });
  }

 private:
  Box box_;
  int first_cell_;
  int unknowns_;
  double theta_;
  std::vector<double> inverse_pivots_;
};

}  // namespace steadfast
