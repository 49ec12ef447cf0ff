#pragma once

#include <petscsf.h>

#include <array>
#include <optional>
#include <vector>

#include "discrete/layout/atlas.hpp"
#include "discrete/layout/lines.hpp"
#include "discrete/results.hpp"
#include "mesh/coarsen.hpp"

namespace steadfast {

/// A rectangle of cells of one block, and the rank that owns it.
struct Piece {
  int block = 0;
  Box box;
  int rank = 0;
};

/// The pieces of a grid. Its cells are numbered rank by rank, piece by piece and row by row.
class Partition {
 public:
  /// With an `arrangement`, the pieces are those of a DMDA that has so many ranks along i and along j.
  Partition(std::vector<Piece> pieces, std::vector<int> line_axes, std::optional<Index> arrangement = std::nullopt);

  const std::vector<Piece>& pieces() const { return pieces_; }
  /// The cells of each block.
  const std::vector<Extent>& blocks() const { return blocks_; }
  /// Those of `wall_normal_axes` on the finest grid.
  const std::vector<int>& line_axes() const { return line_axes_; }
  const std::optional<Index>& arrangement() const { return arrangement_; }

  PetscInt first_number(int rank) const;
  PetscInt number(const BlockCell& cell) const;
  /// The rank that owns a cell, and the cell's number there.
  PetscSFNode owner(const BlockCell& cell) const;
  BlockCell cell_of(PetscInt number) const;

  /// The same rectangles on the grid that `kept` came from.
  Partition refined(const std::vector<KeptNodes>& kept) const;

 private:
  int piece_of(const BlockCell& cell) const;

  std::vector<Piece> pieces_;
  std::vector<int> line_axes_;
  std::optional<Index> arrangement_;
  std::vector<Extent> blocks_;
  std::vector<PetscInt> firsts_{0};         ///< the number of each piece's first cell
  std::vector<std::vector<int>> of_block_;  ///< the pieces
};

/// Puts the lines along the partition's axes in the order of the ranks that own them.
void sort_by_owner(Lines& lines, const Partition& partition);

/// Whether a grid is one block that the kernels can take whole, so that each rank can hold one rectangle of it.
bool is_one_rectangle(const Atlas& atlas);

/// The numbers of pieces along i and j, which leave the lines along `line_axis` whole while each piece stays at
/// least `least_width` cells wide. Nothing if no choice gives each piece two cells each way.
std::optional<Index> arrange_ranks(Extent cells, int ranks, int line_axis, int least_width);

// These make the partition of a coarsest grid, given the finest grid's node under each of its nodes. They balance the
// finest.

/// One rectangle for each rank.
Partition split_evenly(const KeptNodes& on_finest, Index arrangement, int line_axis);

/// Gives each rank a compact set of lines, so that large blocks are split and small ones grouped. Blocks are
/// also cut where a node on one of their sides needs a blend, which only a corner of a piece can have.
Partition split_along_lines(const Atlas& atlas, const std::vector<KeptNodes>& on_finest,
                            const std::vector<int>& line_axes, int ranks);

}  // namespace steadfast
