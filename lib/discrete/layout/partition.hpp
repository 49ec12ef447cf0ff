#pragma once

#include <petscsystypes.h>

#include <array>
#include <optional>
#include <vector>

#include "discrete/results.hpp"
#include "mesh/coarsen.hpp"

namespace steadfast {

/// A cell of the whole grid, or a position beyond its edge.
using Index = std::array<int, 2>;

/// A cell as its owner numbers it.
struct Owned {
  int rank = 0;
  int cell = 0;
};

/// Rectangles of cells, one a rank, numbered as a DMDA numbers them.
struct Partition {
  std::array<std::vector<int>, 2> starts;  ///< the first cell of each piece along an axis, and one past the last

  int pieces(int axis) const { return static_cast<int>(starts[axis].size()) - 1; }
  Extent cells() const { return {starts[0].back(), starts[1].back()}; }
  Box box(int rank) const;
  Owned owner(Index cell) const;
  PetscInt first_number(int rank) const;
  PetscInt number(Index cell) const;
  Index cell_of(PetscInt number) const;
};

/// The numbers of pieces along i and j, which leave the lines along `line_axis` whole while each piece stays at
/// least `least_width` cells wide. Nothing if no choice gives each piece two cells each way.
std::optional<Index> arrange_ranks(Extent cells, int ranks, int line_axis, int least_width);

/// The partition of a coarsest grid, given the finest grid's node under each of its nodes: it balances the finest.
Partition split_evenly(const KeptNodes& on_finest, Index pieces);

/// The same rectangles on the grid that `kept` came from.
Partition refined(const Partition& coarse, const KeptNodes& kept);

}  // namespace steadfast
