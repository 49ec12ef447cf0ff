#include <cstddef>

#include "core/simd.hpp"
#include "discrete/jacobian/kernels.hpp"

namespace steadfast::kernels {
namespace {

template <int N>
void multiply(const SparseBlocks matrix, const double* x, double* result) {
  using Vector = Simd<double, 4>;
  constexpr int parts = (N + Vector::width - 1) / Vector::width;
  constexpr int ahead = 512, cache_line = 16;
  for (std::ptrdiff_t row = 0; row < matrix.rows; ++row) {
    Vector sums[parts] = {};
    for (std::ptrdiff_t p = matrix.starts[row]; p < matrix.starts[row + 1]; ++p) {
      const float* block = matrix.values + p * N * N;
      const double* known = x + std::ptrdiff_t{matrix.columns[p]} * N;
      for (int k = 0; k < N * N; k += cache_line) __builtin_prefetch(block + ahead + k);
#pragma GCC unroll 2
      for (int part = 0; part < parts; ++part) {
        Vector term = 0.0;
#pragma GCC unroll 8
        for (int c = 0; c < N; ++c) term = term + Vector::load(block + c * N + part * Vector::width) * known[c];
        sums[part] = sums[part] + term;
      }
    }
#pragma GCC unroll 8
    for (int e = 0; e < N; ++e) result[row * N + e] += sums[e / Vector::width].raw[e % Vector::width];
  }
}

}  // namespace

template <>
void add_product<this_isa>(const SparseBlocks& matrix, const double* x, double* result) {
  with_block_size(matrix.n, [&]<int N>() { multiply<N>(matrix, x, result); });
}

}  // namespace steadfast::kernels
