#pragma once

#include <bit>
#include <cstddef>

#include "core/isa.hpp"

namespace steadfast {

/// Floats that a cell takes in a vector: its unknowns, padded to fill a register.
constexpr int padded(int unknowns) { return static_cast<int>(std::bit_ceil(static_cast<unsigned>(unknowns))); }

/// A halved block keeps only the upper 16 bits of each float, so that two columns share the place of one.
constexpr int floats_in_block(int n, bool is_halved) { return n * (is_halved ? (n + 1) / 2 : n); }

/// Sparse rows of column-major blocks of single precision. A register's length past the last block is readable.
struct BlockRows {
  int n = 0;  ///< the size of a block
  const int* starts = nullptr;
  const int* columns = nullptr;
  float* values = nullptr;
  bool is_halved = false;      ///< only factors may be
  const int* order = nullptr;  ///< the cell of each stored row, where that is not its number

  int cell(int row) const { return order != nullptr ? order[row] : row; }
};

/// The factors (I + L)(D + U). A row of `upper` ends with the inverse of its diagonal block; its rows are stored
/// last first, which is the order of the back substitution.
struct BlockFactors {
  int rows = 0;
  BlockRows lower;
  BlockRows upper;
  BlockRows rest;  ///< the matrix less the product of its factors; no starts where that is not kept
};

/// The work space of a factorisation, with padded columns in its blocks.
struct FactorSpace {
  int* where = nullptr;        ///< -1 for each column
  float* blocks = nullptr;     ///< the present row comes first
  const int* turns = nullptr;  ///< the stored row of each cell
  /// For each stored row, the first of the blocks that keep its upper part unrounded, for as long as later rows need
  /// it.
  const int* pivots = nullptr;
};

/// The columns of a band that are eliminated together. More add more work than they gain in rate.
constexpr int panel_width = 24;

/// A part of a dense matrix that is stored by columns.
struct Panel {
  float* first;
  int rows, columns;
  std::ptrdiff_t leading;  ///< from one column to the next
};

namespace kernels {

/// c -= a b, for an `a` of few columns, past which a register's length is readable. This is nearly all the work of a
/// banded LU, and BLAS takes twice as long over it where its kernels are older than the processor.
template <Isa isa>
void subtract_product(const Panel& a, const Panel& b, const Panel& c);

/// Inverts a square panel of at most `panel_width` columns in place, by Gauss-Jordan elimination with pivoting.
template <Isa isa>
void invert_panel(const Panel& a);

/// result = b - A x, in rows [first, last).
template <Isa isa>
void block_residual(const BlockRows& matrix, int first, int last, const float* b, const float* x, float* result);

/// result -= A^T x, for the rows [first, last) of A and x. It takes the last row first, so `result` may be x.
template <Isa isa>
void subtract_transposed(const BlockRows& matrix, int first, int last, const float* x, float* result);

/// Adds the first n rows and columns of block p of `from`, which has `size` of each, to block places[p] of `to`,
/// unless that is negative.
template <Isa isa>
void add_blocks(int n, int count, const float* from, int size, const int* places, float* to);

/// Sets row rows[c] of `matrix`, unless that is negative, to the sum of the `slots` blocks of cell c, whose places
/// are those from places[rows[c] * slots] on.
template <Isa isa>
void set_rows(const BlockRows& matrix, int cells, const int* rows, int slots, const int* places, const float* blocks);

/// Factors `matrix` incompletely, dropping what the factors' pattern lacks.
template <Isa isa>
void block_factor(const BlockRows& matrix, const BlockFactors& factors, const FactorSpace& space);

/// Solves in place for rows [first, last), which the factors must not tie to other rows.
template <Isa isa>
void block_solve(const BlockFactors& factors, int first, int last, float* x);
template <Isa isa>
void block_solve_transposed(const BlockFactors& factors, int first, int last, float* x);

/// next = (LU)^-1 (b - rest x), in all rows.
template <Isa isa>
void block_sweep(const BlockFactors& factors, const float* b, const float* x, float* next);

}  // namespace kernels
}  // namespace steadfast
