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
#pragma GCC unroll 4
    for (int count = stride / 2; count > 0; count /= 2) {
#pragma GCC unroll 4
      for (int c = 0; c < count; ++c)
        terms[c] = pair_sums(terms[2 * c], terms[2 * c + 1], std::make_index_sequence<stride>());
    }
    return terms[0];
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

  /// The sums of neighbouring lanes: those of `a`, and then those of `b`.
  template <std::size_t... Lane>
  static Column pair_sums(const Column& a, const Column& b, std::index_sequence<Lane...> /*lanes*/) {
    const auto lane = [&](std::size_t k) { return k < stride ? a[k % stride] : b[k % stride]; };
    return Column{lane(2 * Lane)...} + Column{lane(2 * Lane + 1)...};
  }
};

}  // namespace steadfast::kernels
