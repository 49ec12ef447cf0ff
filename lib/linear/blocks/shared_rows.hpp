#pragma once

#include "core/star_forest.hpp"
#include "linear/blocks/block_matrix.hpp"

namespace steadfast {

/// A rank's rows of a distributed BlockMatrix, numbered along lines. Columns past the last row are ghosts: cells of
/// other ranks.
struct SharedRows {
  MPI_Comm comm = MPI_COMM_SELF;
  BlockMatrix matrix;
  std::vector<int> line_starts{0};
  std::vector<PetscInt> ghosts;  ///< their global numbers
  PetscInt first_number = 0;
  StarForest halo;

  int rows() const { return matrix.rows(); }
  int lines() const { return static_cast<int>(line_starts.size()) - 1; }
  CellVector make_vector() const { return CellVector((rows() + ghosts.size()) * padded(matrix.n)); }

  /// Builds the pattern and the halo. The row's global columns are those of `columns` from starts[row] on, in any
  /// order; negative ones are skipped. Returns the place of each in the matrix.
  std::vector<int> connect(const std::vector<int>& starts, const std::vector<PetscInt>& columns);

  void fill_ghosts(CellVector& x) const;
};

}  // namespace steadfast
