#pragma once

#include <petscmat.h>

#include <functional>

#include "discrete/residual/residual.hpp"

namespace steadfast {

using OwnedMat = Handle<Mat, MatDestroy>;

inline void finish_assembly(Mat matrix) {
  check(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
  check(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
}

/// A block sparsity pattern by owned rows, with global columns in rising order.
struct Pattern {
  std::vector<PetscInt> starts{0};
  std::vector<PetscInt> columns;

  std::span<const PetscInt> row(int r) const { return {columns.data() + starts[r], columns.data() + starts[r + 1]}; }
};

/// The cells on which each cell's residual depends, cuts included; with `compact`, its four neighbours only.
Pattern pattern_of(const Residual& residual, bool compact);

/// The same, not compact, for the cells near the blocks' sides alone. The other rows are empty.
Pattern rim_pattern_of(const Residual& residual);

/// A matrix of zeros, preallocated exactly, which takes blocks by columns.
OwnedMat make_matrix(const Layout& layout, const Pattern& pattern, MatType type = MATBAIJ);

/// Assembles dR/dQ from passes of dual numbers through the residual itself. The cells are coloured so that no
/// residual depends on two of one colour, and each pass differentiates one unknown of one colour.
class ExactJacobian {
 public:
  explicit ExactJacobian(const Residual& residual);

  const Pattern& pattern() const { return pattern_; }

  /// Is told of each pass, while the residual still holds its derivatives. `seed_of(owned cell)` gives the global
  /// number of the one unknown in that cell's stencil that was differentiated, or -1.
  using PassVisitor = std::function<void(const std::function<PetscInt(int)>& seed_of)>;

  /// Visits each column-major block of diagonal + dR/dQ, with its owned row and its place in the pattern.
  /// `diagonal` may be null.
  using BlockVisitor = std::function<void(int cell, int place, const double* block)>;
  void for_each_block(Vec state, Vec diagonal, const BlockVisitor& visit, const PassVisitor& after_pass = {});

  /// Puts the blocks in a matrix of this pattern.
  void assemble(Vec state, Vec diagonal, Mat matrix, const PassVisitor& after_pass = {});

 private:
  struct Colour {
    std::vector<int> cells;
    std::vector<int> rows;    ///< that depend on one of those, in rising order
    std::vector<int> places;  ///< of each such row's block, in the pattern
  };

  const Residual& residual_;
  Pattern pattern_;
  std::vector<Colour> colours_;
};

/// A column times a transposed row.
struct Dyad {
  OwnedVec column, row;
};

/// What the assembled Jacobian lacks: the point vortex and each given mass flow add a part of rank one.
std::vector<Dyad> dense_part_of(const Residual& residual, Vec state);

/// Multiplies by the transpose of diagonal + dR/dQ. Dual numbers give only the product with the matrix itself, so
/// the sparse part is assembled.
class TransposedJacobian {
 public:
  explicit TransposedJacobian(const Residual& residual);

  void assemble(Vec state, Vec diagonal, const ExactJacobian::PassVisitor& after_pass = {});

  /// Assembles again only if the state or the diagonal has changed. The product is bound by memory, and `roughly`
  /// halves its time by taking the entries in single precision.
  void times(Vec state, Vec diagonal, Vec direction, Vec result, bool roughly = false);

 private:
  const Residual& residual_;
  ExactJacobian exact_;
  // The transpose has a row for each owned cell, and then for each cell of another rank that their residuals read.
  std::vector<int> starts_, columns_;
  std::vector<int> places_;  ///< of each block of the Jacobian's pattern
  StarForest ghosts_;
  AlignedVector<float> blocks_, remainders_;  ///< each entry is the sum of the two
  std::vector<double> sums_;
  std::vector<Dyad> dense_;
  std::optional<std::array<VectorVersion, 2>> assembled_at_;
};

/// Is given the blocks of each row of cells in turn, with the number of its first cell and their count.
using RowVisitor = std::function<void(int first_cell, int cells, const float* blocks)>;

/// How a compact Jacobian departs from the case's own flux.
struct CompactForm {
  /// Roe's flux replaces the central one, whose blocks an incomplete factorisation cannot bear.
  bool upwind = true;
  /// From 0 to 1: how much dissipation an upwind Jacobian leaves out, to be nearer that of a scheme of second order.
  double sharpening = 0;
};

/// The Jacobian of a scheme that reads only the two cells of each face: it is of first order, and takes viscous
/// gradients from those two. A cell has `slots` blocks, which are not divided by its perimeter.
void compact_jacobian(const Residual& residual, Vec state, CompactForm form, int slots, const RowVisitor& visit);

}  // namespace steadfast
