#include "accelerate/normal_equations.hpp"

#include <lapack.h>

#include <cmath>

namespace steadfast {
namespace {

/// Columns that agree to its square root, five digits, count as one. They are known to about seven.
constexpr double ridge = 1e-10;

}  // namespace

NormalEquations::NormalEquations(int columns, int bandwidth)
    : columns_(columns), bandwidth_(bandwidth), sums_(static_cast<std::size_t>(columns) * (bandwidth + 2)) {}

void NormalEquations::clear(int column) {
  const int last = std::min(column + bandwidth_, columns_ - 1);
  for (int other = std::max(column - bandwidth_, 0); other <= last; ++other) product(column, other) = 0;
}

std::vector<double> NormalEquations::weights() const {
  const int rows = bandwidth_ + 1;
  std::vector<double> scales(columns_);
  for (int c = 0; c < columns_; ++c) scales[c] = sums_[c * rows] > 0 ? 1 / std::sqrt(sums_[c * rows]) : 0;

  std::vector<double> band(static_cast<std::size_t>(columns_) * rows);
  std::vector<double> weights(columns_);
  for (int c = 0; c < columns_; ++c) {
    band[c * rows] = 1 + ridge;
    for (int d = 1; d < std::min(rows, columns_ - c); ++d) {
      band[c * rows + d] = sums_[c * rows + d] * scales[c] * scales[c + d];
    }
    weights[c] = -sums_[columns_ * rows + c] * scales[c];
  }
  const int one = 1;
  int info = 0;
  LAPACK_dpbsv("L", &columns_, &bandwidth_, &one, band.data(), &rows, weights.data(), &columns_, &info);
  for (int c = 0; c < columns_; ++c) weights[c] *= scales[c];
  const bool solved = info == 0 && std::ranges::all_of(weights, [](double w) { return std::isfinite(w); });
  return solved ? weights : std::vector<double>(columns_);
}

}  // namespace steadfast
