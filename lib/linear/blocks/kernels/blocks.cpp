#include <cstddef>
#include <cstring>
#include <type_traits>
#include <utility>

#include "core/simd.hpp"
#include "linear/blocks/kernels.hpp"

// A block's column fills one register. Lanes beyond the block's size hold the next column's numbers, which are
// carried along and never read.
namespace steadfast::kernels {
namespace {

template <int N>
struct Algebra {
  static constexpr std::ptrdiff_t stride = padded(N);
  using Column = typename Simd<float, stride>::Raw;
  static constexpr std::ptrdiff_t entries = N * N;

  static Column load(const float* from) {
    Column column;
    std::memcpy(&column, from, sizeof column);
    return column;
  }
  static void store(const Column& column, float* to) { std::memcpy(to, &column, sizeof column); }

  /// A block with `pitch` floats between columns, times x.
  static Column times(const float* block, const float* x, std::ptrdiff_t pitch = N) {
    Column even = load(block) * x[0];
    Column odd = load(block + pitch) * x[1];
#pragma GCC unroll 16
    for (int c = 2; c < N; ++c) (c % 2 == 0 ? even : odd) += load(block + c * pitch) * x[c];
    return even + odd;
  }

  /// The sums of neighbouring lanes: those of `a`, and then those of `b`.
  template <std::size_t... Lane>
  static Column pair_sums(const Column& a, const Column& b, std::index_sequence<Lane...> /*lanes*/) {
    const auto lane = [&](std::size_t k) { return k < stride ? a[k % stride] : b[k % stride]; };
    return Column{lane(2 * Lane)...} + Column{lane(2 * Lane + 1)...};
  }

  /// The transpose of a block, times x. The lanes beyond the block's size are zero, in both.
  static Column transpose_times(const float* block, const Column& x) {
    Column terms[stride] = {};
    for (int c = 0; c < N; ++c) terms[c] = load(block + c * N) * x;
#pragma GCC unroll 4
    for (int count = stride / 2; count > 0; count /= 2) {
#pragma GCC unroll 4
      for (int c = 0; c < count; ++c)
        terms[c] = pair_sums(terms[2 * c], terms[2 * c + 1], std::make_index_sequence<stride>());
    }
    return terms[0];
  }

  static Column load_unknowns(const float* from) {
    Column column = load(from);
    for (int lane = N; lane < stride; ++lane) column[lane] = 0;
    return column;
  }

  /// Stores padded columns as a block, and overruns it by less than a register.
  static void pack(const float* columns, float* block) {
    for (int c = 0; c < N; ++c) store(load(columns + c * stride), block + c * N);
  }

  /// Gauss-Jordan elimination on padded columns, pivoting among them.
  static void invert(float* columns) {
    Column a[N];
    Column inverse[N] = {};
    for (int c = 0; c < N; ++c) {
      a[c] = load(columns + c * stride);
      inverse[c][c] = 1;
    }
#pragma GCC unroll 16
    for (int r = 0; r < N; ++r) {
#pragma GCC unroll 16
      for (int c = r + 1; c < N; ++c) {
        if (__builtin_fabsf(a[c][r]) > 4 * __builtin_fabsf(a[r][r])) {
          exchange(a[c], a[r]);
          exchange(inverse[c], inverse[r]);
        }
      }
      const float scale = 1 / a[r][r];
      a[r] *= scale;
      inverse[r] *= scale;
#pragma GCC unroll 16
      for (int c = 0; c < N; ++c) {
        if (c == r) continue;
        const float factor = a[c][r];
        a[c] -= a[r] * factor;
        inverse[c] -= inverse[r] * factor;
      }
    }
    for (int c = 0; c < N; ++c) store(inverse[c], columns + c * stride);
  }

  static void exchange(Column& a, Column& b) {
    const Column kept = a;
    a = b;
    b = kept;
  }

  /// The blocks stream from memory once, and are asked for a few rows before their turn.
  static const float* streamed(const float* block, int ahead = 512) {
    for (int k = 0; k < entries; k += 16) __builtin_prefetch(block + ahead + k);
    return block;
  }

  static void residual(const BlockRows matrix, int first, int last, const float* b, const float* x, float* result) {
    for (int row = first; row < last; ++row) {
      Column sum = load(b + row * stride);
      for (int p = matrix.starts[row]; p < matrix.starts[row + 1]; ++p) {
        sum -= times(streamed(matrix.values + p * entries), x + matrix.columns[p] * stride);
      }
      store(sum, result + row * stride);
    }
  }

  static void solve(const BlockFactors factors, int first, int last, float* x) {
    residual(factors.lower, first, last, x, x, x);
    const BlockRows& upper = factors.upper;
    for (int row = last - 1; row >= first; --row) {
      const int diagonal = upper.starts[factors.rows - row] - 1;
      Column sum = times(streamed(upper.values + diagonal * entries), x + row * stride);
      for (int p = upper.starts[factors.rows - 1 - row]; p < diagonal; ++p) {
        sum -= times(streamed(upper.values + p * entries), x + upper.columns[p] * stride);
      }
      store(sum, x + row * stride);
    }
  }

  /// Subtracts the transposes of the blocks [first, last), times x, from the records that their columns name. Its
  /// callers go through the blocks backwards.
  static void scatter(const BlockRows& matrix, int first, int last, const float* x, float* result) {
    const Column known = load_unknowns(x);
    for (int p = last - 1; p >= first; --p) {
      float* target = result + matrix.columns[p] * stride;
      store(load(target) - transpose_times(streamed(matrix.values + p * entries, -512), known), target);
    }
  }

  static void subtract_transposed(const BlockRows matrix, int first, int last, const float* x, float* result) {
    for (int row = last - 1; row >= first; --row)
      scatter(matrix, matrix.starts[row], matrix.starts[row + 1], x + row * stride, result);
  }

  static void solve_transposed(const BlockFactors factors, int first, int last, float* x) {
    const BlockRows& upper = factors.upper;
    for (int row = first; row < last; ++row) {
      const int diagonal = upper.starts[factors.rows - row] - 1;
      float* known = x + row * stride;
      scatter(upper, upper.starts[factors.rows - 1 - row], diagonal, known, x);
      store(transpose_times(upper.values + diagonal * entries, load_unknowns(known)), known);
    }
    subtract_transposed(factors.lower, first, last, x, x);
  }

  /// Row by row. The stored upper blocks are multiplied by the inverse diagonal, and the lower ones likewise.
  static void factor(const BlockRows matrix, const BlockFactors factors, int* where, float* work) {
    const BlockRows& lower = factors.lower;
    const BlockRows& upper = factors.upper;
    const BlockRows& rest = factors.rest;
    const auto slot = [&](int place) { return work + place * stride * N; };
    for (int row = 0; row < factors.rows; ++row) {
      const int lower_first = lower.starts[row];
      const int lower_count = lower.starts[row + 1] - lower_first;
      const int upper_first = upper.starts[factors.rows - 1 - row];
      const int upper_count = upper.starts[factors.rows - row] - upper_first;
      const int factored = lower_count + upper_count;
      const int rest_first = rest.starts != nullptr ? rest.starts[row] : 0;
      const int count = factored + (rest.starts != nullptr ? rest.starts[row + 1] - rest_first : 0);
      const auto column_at = [&](int place) {
        if (place < lower_count) return lower.columns[lower_first + place];
        return place < factored ? upper.columns[upper_first + place - lower_count]
                                : rest.columns[rest_first + place - factored];
      };
      for (int place = 0; place < count; ++place) {
        where[column_at(place)] = place;
        for (int c = 0; c < N; ++c) store(Column{}, slot(place) + c * stride);
      }
      for (int p = matrix.starts[row]; p < matrix.starts[row + 1]; ++p) {
        const int place = where[matrix.columns[p]];
        if (place < 0) continue;
        for (int c = 0; c < N; ++c) store(load(matrix.values + p * entries + c * N), slot(place) + c * stride);
      }

      for (int place = 0; place < lower_count; ++place) {
        const int pivot = factors.rows - 1 - column_at(place);
        const int diagonal = upper.starts[pivot + 1] - 1;
        for (int p = upper.starts[pivot]; p < diagonal; ++p) {
          if (where[upper.columns[p]] < 0) continue;
          float* target = slot(where[upper.columns[p]]);
          for (int c = 0; c < N; ++c) {
            store(load(target + c * stride) - times(slot(place), upper.values + p * entries + c * N, stride),
                  target + c * stride);
          }
        }
        float* block = lower.values + (lower_first + place) * entries;
        for (int c = 0; c < N; ++c)
          store(times(slot(place), upper.values + diagonal * entries + c * N, stride), block + c * N);
      }

      for (int place = factored; place < count; ++place)
        pack(slot(place), rest.values + (rest_first + place - factored) * entries);

      float* inverse = slot(factored - 1);
      invert(inverse);
      float* blocks = upper.values + upper_first * entries;
      const Column next_row = load(blocks + upper_count * entries);
      for (int p = 0; p + 1 < upper_count; ++p) {
        for (int c = 0; c < N; ++c)
          store(times(inverse, slot(lower_count + p) + c * stride, stride), blocks + p * entries + c * N);
      }
      pack(inverse, blocks + (upper_count - 1) * entries);
      store(next_row, blocks + upper_count * entries);
      for (int place = 0; place < count; ++place) where[column_at(place)] = -1;
    }
  }

  static void set(const BlockRows matrix, int cells, const int* rows, int slots, const int* places,
                  const float* blocks) {
    constexpr int ahead = 4;  // cells; their rows lie too far apart for the processor to guess
    for (int cell = 0; cell < cells; ++cell, blocks += slots * entries) {
      if (cell + ahead < cells && rows[cell + ahead] >= 0) {
        const float* coming = matrix.values + matrix.starts[rows[cell + ahead]] * entries;
        for (int k = 0; k < slots * entries; k += 16) __builtin_prefetch(coming + k, 1);
        __builtin_prefetch(places + rows[cell + ahead] * slots);
      }
      const int row = rows[cell];
      if (row < 0) continue;
      for (int p = matrix.starts[row]; p < matrix.starts[row + 1]; ++p)
        std::memset(matrix.values + p * entries, 0, entries * sizeof(float));
      add(slots, blocks, places + row * slots, matrix.values);
    }
  }

  static void add(int count, const float* __restrict from, const int* places, float* __restrict to) {
    for (int p = 0; p < count; ++p) {
      if (places[p] < 0) continue;
      for (int entry = 0; entry < entries; ++entry) to[places[p] * entries + entry] += from[p * entries + entry];
    }
  }

  static void add_leading(int count, const float* __restrict from, std::ptrdiff_t size, const int* places,
                          float* __restrict to) {
    if (size == N) return add(count, from, places, to);
    for (int p = 0; p < count; ++p, from += size * size) {
      if (places[p] < 0) continue;
      for (int c = 0; c < N; ++c) {
        for (int r = 0; r < N; ++r) to[places[p] * entries + c * N + r] += from[c * size + r];
      }
    }
  }
};

template <class Action>
void with_algebra(int n, const Action& action) {
  with_block_size(n, [&]<int N>() { action(Algebra<N>{}); });
}

}  // namespace

template <>
void block_residual<this_isa>(const BlockRows& matrix, int first, int last, const float* b, const float* x,
                              float* result) {
  with_algebra(matrix.n, [&](auto algebra) { algebra.residual(matrix, first, last, b, x, result); });
}

template <>
void subtract_transposed<this_isa>(const BlockRows& matrix, int first, int last, const float* x, float* result) {
  with_algebra(matrix.n, [&](auto algebra) { algebra.subtract_transposed(matrix, first, last, x, result); });
}

template <>
void add_blocks<this_isa>(int n, int count, const float* from, int size, const int* places, float* to) {
  with_algebra(n, [&](auto algebra) { algebra.add_leading(count, from, size, places, to); });
}

template <>
void set_rows<this_isa>(const BlockRows& matrix, int cells, const int* rows, int slots, const int* places,
                        const float* blocks) {
  with_algebra(matrix.n, [&](auto algebra) { algebra.set(matrix, cells, rows, slots, places, blocks); });
}

template <>
void block_factor<this_isa>(const BlockRows& matrix, const BlockFactors& factors, int* where, float* row) {
  with_algebra(matrix.n, [&](auto algebra) { algebra.factor(matrix, factors, where, row); });
}

template <>
void block_solve<this_isa>(const BlockFactors& factors, int first, int last, float* x) {
  with_algebra(factors.lower.n, [&](auto algebra) { algebra.solve(factors, first, last, x); });
}

template <>
void block_solve_transposed<this_isa>(const BlockFactors& factors, int first, int last, float* x) {
  with_algebra(factors.lower.n, [&](auto algebra) { algebra.solve_transposed(factors, first, last, x); });
}

}  // namespace steadfast::kernels
