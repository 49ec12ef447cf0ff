#pragma once

#include <petscmat.h>

#include "discrete/residual/residual.hpp"

namespace steadfast {

using OwnedMat = Handle<Mat, MatDestroy>;

/// A block sparsity pattern by owned rows, with global columns in rising order.
struct Pattern {
  std::vector<PetscInt> starts{0};
  std::vector<PetscInt> columns;
};

/// The cells on which each cell's residual depends, cuts included; with `compact`, its four neighbours only.
Pattern pattern_of(const Discretization& grid, bool compact);

/// The same, not compact, for the cells near the grid's sides alone. The other rows are empty.
Pattern rim_pattern_of(const Discretization& grid);

/// A BAIJ matrix of zeros, preallocated exactly.
OwnedMat make_matrix(const Discretization& grid, const Pattern& pattern);

/// Assembles dR/dQ from passes of dual numbers through the residual itself. The cells are coloured so that no
/// residual depends on two of one colour, and each pass differentiates one unknown of one colour.
class ExactJacobian {
 public:
  explicit ExactJacobian(Discretization& grid);

  const Pattern& pattern() const { return pattern_; }

  /// Visits each column-major block of diagonal + dR/dQ, with its owned row and its place in the pattern.
  /// `diagonal` may be null.
  using BlockVisitor = std::function<void(int cell, int place, const double* block)>;
  void for_each_block(Vec state, Vec diagonal, const BlockVisitor& visit);

  /// Puts the blocks in a matrix of this pattern.
  void assemble(Vec state, Vec diagonal, Mat matrix);

 private:
  Discretization& grid_;
  Pattern pattern_;
  int colours_ = 0;
  std::vector<int> cell_colours_;
  std::vector<std::vector<std::pair<int, int>>> entries_;  ///< of each colour: the row, and the place in the pattern
};

}  // namespace steadfast
