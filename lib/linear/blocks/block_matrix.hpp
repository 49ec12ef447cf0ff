#pragma once

#include <functional>
#include <span>
#include <vector>

#include "core/aligned.hpp"
#include "linear/blocks/kernels.hpp"

namespace steadfast {

/// A padded record of single precision for each cell.
using CellVector = AlignedVector<float>;

/// Sparse rows of small blocks in single precision. Applying a preconditioner is bound by memory, so this halves
/// its time, which PETSc's matrices cannot do in a double-precision build.
struct BlockMatrix {
  int n = 0;
  std::vector<int> starts{0};
  std::vector<int> columns;
  AlignedVector<float> values;
  bool is_halved = false;  ///< see `floats_in_block`
  std::vector<int> order;  ///< see `BlockRows`; empty where row r is that of cell r

  int rows() const { return static_cast<int>(starts.size()) - 1; }
  std::span<const int> row(int r) const { return {columns.data() + starts[r], columns.data() + starts[r + 1]}; }
  float* block(int place) { return values.data() + static_cast<std::ptrdiff_t>(place) * n * n; }
  int place_of(int r, int column) const;
  BlockRows view() const {
    return {n,
            starts.data(),
            columns.data(),
            const_cast<float*>(values.data()),
            is_halved,
            order.empty() ? nullptr : order.data()};
  }

  /// Ends the row whose columns were appended, in any order and with repeats.
  void close_row();
  void allocate() { values.resize(columns.size() * floats_in_block(n, is_halved) + padded(n)); }

  /// The pattern alone, with row and column cells[k] as number k. Columns past the last row keep their numbers.
  BlockMatrix permuted(const std::vector<int>& cells) const;

  /// result = b - A x, in rows [first, last).
  void residual(int first, int last, const CellVector& b, const CellVector& x, CellVector& result) const;

  /// result -= A^T x, for the rows [first, last) of A and x.
  void subtract_transposed(int first, int last, const CellVector& x, CellVector& result) const;

  /// Adds block p of `from` to the block at places[p], unless that is negative. The blocks of `from` have `size` rows
  /// and columns, of which the first n are taken.
  void add(const float* from, int size, std::span<const int> places);
};

/// ILU(k) of a BlockMatrix.
class BlockIlu {
 public:
  static constexpr int complete = 1 << 20;

  /// Only the entries that `keep` accepts are factored; it must reject those beyond the last row. Halved factors
  /// have two to three digits, which is more than an incomplete factorisation is right to.
  BlockIlu(const BlockMatrix& matrix, int fill, const std::function<bool(int row, int column)>& keep,
           bool is_halved = false);

  /// From now on `factor` also finds the rest: the matrix less the product of the factors.
  void keep_rest(const BlockMatrix& matrix);
  const BlockMatrix& rest() const { return rest_; }

  /// For factors that were planned with the pattern `matrix.permuted(order)`: they now take `matrix` itself, and
  /// vectors in its numbering, and eliminate its rows in that order.
  void renumber(const std::vector<int>& order);

  void factor(const BlockMatrix& matrix);

  /// In place, for rows [first, last), which `keep` must not have tied to others.
  void solve(int first, int last, CellVector& x) const;
  void solve_transposed(int first, int last, CellVector& x) const;
  /// next = (LU)^-1 (b - rest x).
  void sweep(const CellVector& b, const CellVector& x, CellVector& next) const;

 private:
  void plan_work();
  BlockFactors view() const {
    return {lower_.rows(), lower_.view(), upper_.view(), rest_.rows() > 0 ? rest_.view() : BlockRows{}};
  }

  BlockMatrix lower_;
  BlockMatrix upper_;
  BlockMatrix rest_;
  std::vector<int> where_;
  std::vector<int> turns_, pivots_;
  AlignedVector<float> work_;
};

}  // namespace steadfast
