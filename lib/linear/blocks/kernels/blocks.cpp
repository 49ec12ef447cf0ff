#include "linear/blocks/kernels/block.hpp"

namespace steadfast::kernels {
namespace {

template <int N, bool IsHalved>
struct Algebra {
  using Square = Block<N>;
  using Column = typename Square::Column;
  static constexpr std::ptrdiff_t stride = padded(N);
  static constexpr std::ptrdiff_t entries = floats_in_block(N, IsHalved);
  /// The blocks stream from memory once, and are asked for this many floats before their turn.
  static constexpr int ahead = 512;

  static Column load(const float* from) { return Square::load(from); }
  static void store(const Column& column, float* to) { Square::store(column, to); }
  static Column load_unknowns(const float* from) {
    Column column = load(from);
    for (int lane = N; lane < stride; ++lane) column[lane] = 0;
    return column;
  }

  static float* streamed(const BlockRows& matrix, int place, int distance) {
    float* block = matrix.values + place * entries;
    for (int k = 0; k < entries; k += 16) __builtin_prefetch(block + distance + k);
    return block;
  }
  static Square block_at(const BlockRows& matrix, int place, int distance = ahead) {
    return Square::template unpack<IsHalved>(streamed(matrix, place, distance));
  }
  static void keep(const Square& block, const BlockRows& matrix, int place, int distance = ahead) {
    block.template pack<IsHalved>(streamed(matrix, place, distance));
  }

  static Column less_row(Column sum, const BlockRows& matrix, int row, const float* x) {
    for (int p = matrix.starts[row]; p < matrix.starts[row + 1]; ++p)
      sum -= block_at(matrix, p).times(x + matrix.columns[p] * stride);
    return sum;
  }

  static void residual(const BlockRows matrix, int first, int last, const float* b, const float* x, float* result) {
    for (int row = first; row < last; ++row) {
      const std::ptrdiff_t own = matrix.cell(row) * stride;
      store(less_row(load(b + own), matrix, row, x), result + own);
    }
  }

  static void solve(const BlockFactors factors, int first, int last, float* x) {
    residual(factors.lower, first, last, x, x, x);
    substitute_back(factors, first, last, x);
  }

  /// A row's rest fills the wait for the row before.
  [[gnu::flatten]] static void sweep(const BlockFactors factors, const float* b, const float* x, float* next) {
    for (int row = 0; row < factors.rows; ++row) {
      const std::ptrdiff_t own = factors.lower.cell(row) * stride;
      store(less_row(less_row(load(b + own), factors.rest, row, x), factors.lower, row, next), next + own);
    }
    substitute_back(factors, 0, factors.rows, next);
  }

  static void substitute_back(const BlockFactors factors, int first, int last, float* x) {
    const BlockRows& upper = factors.upper;
    for (int row = last - 1; row >= first; --row) {
      const int diagonal = upper.starts[factors.rows - row] - 1;
      float* own = x + factors.lower.cell(row) * stride;
      Column sum = block_at(upper, diagonal).times(own);
      for (int p = upper.starts[factors.rows - 1 - row]; p < diagonal; ++p) {
        sum -= block_at(upper, p).times(x + upper.columns[p] * stride);
      }
      store(sum, own);
    }
  }

  /// Subtracts the transposes of the blocks [first, last), times x, from the records that their columns name. Its
  /// callers go through the blocks backwards.
  static void scatter(const BlockRows& matrix, int first, int last, const float* x, float* result) {
    const Column known = load_unknowns(x);
    for (int p = last - 1; p >= first; --p) {
      float* target = result + matrix.columns[p] * stride;
      store(load(target) - block_at(matrix, p, -ahead).transpose_times(known), target);
    }
  }

  [[gnu::flatten]] static void subtract_transposed(const BlockRows matrix, int first, int last, const float* x,
                                                   float* result) {
    for (int row = last - 1; row >= first; --row)
      scatter(matrix, matrix.starts[row], matrix.starts[row + 1], x + matrix.cell(row) * stride, result);
  }

  [[gnu::flatten]] static void solve_transposed(const BlockFactors factors, int first, int last, float* x) {
    const BlockRows& upper = factors.upper;
    for (int row = first; row < last; ++row) {
      const int diagonal = upper.starts[factors.rows - row] - 1;
      float* known = x + factors.lower.cell(row) * stride;
      scatter(upper, upper.starts[factors.rows - 1 - row], diagonal, known, x);
      store(block_at(upper, diagonal, -ahead).transpose_times(load_unknowns(known)), known);
    }
    subtract_transposed(factors.lower, first, last, x, x);
  }

  /// Row by row. The stored upper blocks are multiplied by the inverse diagonal, and the lower ones likewise.
  [[gnu::flatten]] static void factor(const BlockRows matrix, const BlockFactors factors, const FactorSpace space) {
    int* const where = space.where;
    const BlockRows& lower = factors.lower;
    const BlockRows& upper = factors.upper;
    const BlockRows& rest = factors.rest;
    const auto slot = [&](int place) { return space.blocks + place * stride * N; };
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
        Square{}.put(slot(place));
      }
      const int cell = lower.cell(row);
      for (int p = matrix.starts[cell]; p < matrix.starts[cell + 1]; ++p) {
        const float* block = matrix.values + p * std::ptrdiff_t{N * N};
        for (int k = 0; k < N * N; k += 16) __builtin_prefetch(block + ahead + k);
        if (const int place = where[matrix.columns[p]]; place >= 0) Square::from(block, N).put(slot(place));
      }

      for (int place = 0; place < lower_count; ++place) {
        const int turn = space.turns != nullptr ? space.turns[column_at(place)] : column_at(place);
        const int pivot = factors.rows - 1 - turn;
        const int diagonal = upper.starts[pivot + 1] - 1;
        const Square multiplier = Square::from(slot(place));
        const float* block = slot(space.pivots[turn]);
        for (int p = upper.starts[pivot]; p < diagonal; ++p, block += stride * N) {
          if (where[upper.columns[p]] < 0) continue;
          float* target = slot(where[upper.columns[p]]);
          Square::from(target).template add_product<-1>(multiplier, block).put(target);
        }
        keep(Square{}.add_product(multiplier, block), lower, lower_first + place);
      }

      const Square inverse = Square::from(slot(factored - 1)).inverse();
      for (int place = factored; place < count; ++place)
        keep(Square::from(slot(place)), rest, rest_first + place - factored);

      float* const next_row = upper.values + (upper_first + upper_count) * entries;
      const Column overrun = load(next_row);
      for (int p = 0; p < upper_count; ++p) {
        const Square block = p + 1 < upper_count ? Square{}.add_product(inverse, slot(lower_count + p)) : inverse;
        block.put(slot(space.pivots[row] + p));
        keep(block, upper, upper_first + p, -ahead);
      }
      store(overrun, next_row);
      for (int place = 0; place < count; ++place) where[column_at(place)] = -1;
    }
  }
};

template <class Action>
void with_algebra(const BlockRows& matrix, const Action& action) {
  with_block_size(matrix.n,
                  [&]<int N>() { matrix.is_halved ? action(Algebra<N, true>{}) : action(Algebra<N, false>{}); });
}

}  // namespace

template <>
void block_residual<this_isa>(const BlockRows& matrix, int first, int last, const float* b, const float* x,
                              float* result) {
  with_algebra(matrix, [&](auto algebra) { algebra.residual(matrix, first, last, b, x, result); });
}

template <>
void subtract_transposed<this_isa>(const BlockRows& matrix, int first, int last, const float* x, float* result) {
  with_algebra(matrix, [&](auto algebra) { algebra.subtract_transposed(matrix, first, last, x, result); });
}

template <>
void block_factor<this_isa>(const BlockRows& matrix, const BlockFactors& factors, const FactorSpace& space) {
  with_algebra(factors.lower, [&](auto algebra) { algebra.factor(matrix, factors, space); });
}

template <>
void block_solve<this_isa>(const BlockFactors& factors, int first, int last, float* x) {
  with_algebra(factors.lower, [&](auto algebra) { algebra.solve(factors, first, last, x); });
}

template <>
void block_sweep<this_isa>(const BlockFactors& factors, const float* b, const float* x, float* next) {
  with_algebra(factors.lower, [&](auto algebra) { algebra.sweep(factors, b, x, next); });
}

template <>
void block_solve_transposed<this_isa>(const BlockFactors& factors, int first, int last, float* x) {
  with_algebra(factors.lower, [&](auto algebra) { algebra.solve_transposed(factors, first, last, x); });
}

}  // namespace steadfast::kernels
