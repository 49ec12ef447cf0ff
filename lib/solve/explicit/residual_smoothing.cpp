#include "solve/explicit/residual_smoothing.hpp"

#include <algorithm>

namespace steadfast {

ResidualSmoothing::ResidualSmoothing(const Box& box, int unknowns, double theta)
    : box_(box), unknowns_(unknowns), theta_(theta), inverse_pivots_(std::max(box.ni, box.nj)) {
  double previous = 0;
  for (double& inverse : inverse_pivots_) previous = inverse = 1 / (1 + 2 * theta - theta * theta * previous);
}

void ResidualSmoothing::apply(std::span<double> values) const {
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

}  // namespace steadfast
