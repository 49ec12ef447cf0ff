#pragma once

#include "core/star_forest.hpp"
#include "linear/blocks/block_matrix.hpp"

namespace steadfast {

/// A rank's rows of a distributed BlockMatrix, numbered along lines. Columns past its own rows are ghosts: cells of
/// other ranks. With an overlap, the matrix goes on with copies of the rows of the first ghosts.
struct SharedRows {
  MPI_Comm comm = MPI_COMM_SELF;
  BlockMatrix matrix;
  std::vector<int> line_starts{0};
  std::vector<PetscInt> ghosts;  ///< their global numbers
  PetscInt first_number = 0;
  StarForest halo;
  bool has_overlap = false;
  StarForest overlap;  ///< from the blocks of other ranks to their copies

  int rows() const { return line_starts.back(); }
  int lines() const { return static_cast<int>(line_starts.size()) - 1; }
  bool is_own(PetscInt number) const { return number >= first_number && number < first_number + rows(); }
  PetscInt global_number(int column) const { return column < rows() ? first_number + column : ghosts[column - rows()]; }
  CellVector make_vector() const { return CellVector((rows() + ghosts.size()) * padded(matrix.n)); }

  /// Builds the pattern and the halo. The row's global columns are those of `columns` from starts[row] on, in any
  /// order; negative ones are skipped. Returns the place of each in the matrix.
  std::vector<int> connect(const std::vector<int>& starts, const std::vector<PetscInt>& columns);

  /// Copies the pattern of the rows that lie within so many steps of the rank's own, and then their values.
  void add_overlap(int layers);
  void fill_overlap();

  void fill_ghosts(CellVector& x) const;
  /// The transpose of that: adds each ghost to the row that it stands for, and clears it.
  void return_ghosts(CellVector& x) const;
};

/// The next level of an aggregation multigrid, with the maps that lead to it.
struct Aggregation {
  SharedRows coarse;
  std::vector<int> parents;  ///< the coarse row of each fine row
  std::vector<int> places;   ///< the coarse block that each fine block adds to
};

/// Joins two neighbouring lines, and two cells of each, and keeps their first `unknowns`. No aggregate spans two ranks.
Aggregation aggregate(const SharedRows& fine, int unknowns);

/// A copy of the whole pattern on each rank; its values follow in the order of the ranks.
Aggregation replicate(const SharedRows& fine);

}  // namespace steadfast
