#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <utility>

#include "core/simd.hpp"
#include "linear/blocks/kernels.hpp"

namespace steadfast::kernels {

/// A block of N rows and columns in registers, one for each column. Lanes beyond the block's size hold other numbers,
/// which are carried along and never read.
template <int N>
struct Block {
  static constexpr std::ptrdiff_t stride = padded(N);
  using Column = typename Simd<float, stride>::Raw;
  using Bits = typename Simd<float, stride>::template Lanes<std::uint32_t>;

  Column columns[N];

  static Column load(const float* from) { return Simd<float, stride>::load(from).raw; }
  static void store(const Column& column, float* to) { std::memcpy(to, &column, sizeof column); }

  /// From columns that lie `pitch` floats apart.
  static Block from(const float* first, std::ptrdiff_t pitch = stride) {
    Block block;
#pragma GCC unroll 16
    for (int c = 0; c < N; ++c) block.columns[c] = load(first + c * pitch);
    return block;
  }
  void put(float* first, std::ptrdiff_t pitch = stride) const {
#pragma GCC unroll 16
    for (int c = 0; c < N; ++c) store(columns[c], first + c * pitch);
  }

  /// From a matrix, where a halved block has each even column in the upper bits of the one after it.
  template <bool IsHalved>
  static Block unpack(const float* first) {
    if constexpr (!IsHalved) return from(first, N);
    Block block;
#pragma GCC unroll 16
    for (int c = 0; c < N; ++c) {
      const auto pair = (Bits)load(first + c / 2 * N);
      block.columns[c] = (Column)(c % 2 == 0 ? pair & upper_bits : pair << 16);
    }
    return block;
  }
  /// It overruns the block by less than a register.
  template <bool IsHalved>
  void pack(float* first) const {
    if constexpr (!IsHalved) return put(first, N);
    const auto rounded = [&](int c) { return c < N ? (Bits)columns[c] + 0x8000 : Bits{}; };
#pragma GCC unroll 16
    for (int c = 0; c < N; c += 2) store((Column)((rounded(c) & upper_bits) | rounded(c + 1) >> 16), first + c / 2 * N);
  }

  Column times(const float* x) const {
    Column even = columns[0] * x[0];
    Column odd = columns[1] * x[1];
#pragma GCC unroll 16
    for (int c = 2; c < N; ++c) (c % 2 == 0 ? even : odd) += columns[c] * x[c];
    return even + odd;
  }

  /// The lanes of x beyond the block's size must be zero, and then so are those of the result.
  Column transpose_times(const Column& x) const {
    Column terms[stride] = {};
#pragma GCC unroll 16
    for (int c = 0; c < N; ++c) terms[c] = columns[c] * x;
    const auto of_four = [&](int c) {
      return pair_sums(pair_sums(terms[c], terms[c + 1]), pair_sums(terms[c + 2], terms[c + 3]));
    };
    if constexpr (stride == 4) {
      return of_four(0);
    } else {
      const Column a = of_four(0), b = of_four(4);
      return Column{a[0], a[1], a[2], a[3], b[0], b[1], b[2], b[3]} +
             Column{a[4], a[5], a[6], a[7], b[4], b[5], b[6], b[7]};
    }
  }

  /// Adds `Sign` times the product of `a` and the block that was `put` at `b`.
  template <int Sign = 1>
  Block& add_product(const Block& a, const float* b) {
#pragma GCC unroll 64
    for (int entry = 0; entry < N * N; ++entry)
      columns[entry % N] += Sign * (a.columns[entry / N] * b[entry % N * stride + entry / N]);
    return *this;
  }

  /// By Gauss-Jordan elimination on the columns, pivoting among them.
  Block inverse() const {
    Block reduced = *this;
    Block result{};
    auto& a = reduced.columns;
    auto& b = result.columns;
#pragma GCC unroll 16
    for (int c = 0; c < N; ++c) b[c][c] = 1;
#pragma GCC unroll 16
    for (int r = 0; r < N; ++r) {
#pragma GCC unroll 16
      for (int c = r + 1; c < N; ++c) {
        if (__builtin_fabsf(a[c][r]) > 4 * __builtin_fabsf(a[r][r])) {
          exchange(a[c], a[r]);
          exchange(b[c], b[r]);
        }
      }
      const float scale = 1 / a[r][r];
      a[r] *= scale;
      b[r] *= scale;
#pragma GCC unroll 16
      for (int c = 0; c < N; ++c) {
        if (c == r) continue;
        const float factor = a[c][r];
        a[c] -= a[r] * factor;
        b[c] -= b[r] * factor;
      }
    }
    return result;
  }

 private:
  static constexpr std::uint32_t upper_bits = 0xffff0000;

  static void exchange(Column& a, Column& b) {
    const Column kept = a;
    a = b;
    b = kept;
  }

  /// In each group of four lanes, the sums of neighbours: those of `a`, and then those of `b`. A shuffle within such a
  /// group is the cheapest.
  static Column pair_sums(const Column& a, const Column& b) {
    const auto every_other = [&]<std::size_t... Lane>(std::size_t first, std::index_sequence<Lane...> /*lanes*/) {
      return Column{(Lane % 4 < 2 ? a : b)[Lane / 4 * 4 + Lane % 2 * 2 + first]...};
    };
    return every_other(0, std::make_index_sequence<stride>()) + every_other(1, std::make_index_sequence<stride>());
  }
};

}  // namespace steadfast::kernels
