#pragma once

#include <petscdm.h>

#include "core/star_forest.hpp"
#include "discrete/layout/rim.hpp"

namespace steadfast {

/// Owned cells that follow each other in a row of a patch.
struct Strip {
  int patch = 0;
  int first_cell = 0;
  int count = 0;
};
using Strips = std::vector<Strip>;

/// Which cells a rank owns, how they are numbered and stored, and where their neighbours are. It knows nothing of
/// the metrics or of the flow. A vector holds the owned cells patch by patch and row by row, with the unknowns of a
/// cell together. All patches share one set of planes.
struct Layout {
  Layout(MPI_Comm communicator, const Atlas& atlas, Partition pieces, int unknowns_of_a_cell);

  OwnedVec make_vector() const;
  /// For PETSc's viewers of those vectors.
  void name_fields(const std::vector<std::string>& names) const;

  /// The grid is one block, of which each rank holds one rectangle.
  bool is_one_rectangle() const { return partition.arrangement().has_value(); }
  /// Throws InputError unless it is.
  void require_one_rectangle(std::string_view user) const;

  /// Of the whole grid. Of several blocks: a rectangle with as many cells, and as many along it as the walls have.
  Extent cells() const { return extent; }
  double cell_count() const { return count_of(partition.blocks()); }
  BlockCell cell_of(int owned_cell) const { return partition.cell_of(first_number + owned_cell); }

  /// Strips that hold these owned cells, which must be in rising order.
  Strips strips_of(const std::vector<int>& cells) const;

  /// Calls visit(number among the owned cells, index in the planes).
  template <class Visit>
  void for_each_cell(const Visit& visit) const {
    for (const Patch& patch : patches)
      patch.frame.for_each_cell([&](int cell, int k) { visit(patch.first_cell + cell, k); });
  }

  /// Calls visit(patch, i, j) for the same cells, with their indices within the patch.
  template <class Visit>
  void for_each_index(const Visit& visit) const {
    for (const Patch& patch : patches) {
      for (int j = 0; j < patch.box.nj; ++j) {
        for (int i = 0; i < patch.box.ni; ++i) visit(patch, i, j);
      }
    }
  }

  MPI_Comm comm;
  int unknowns;
  Partition partition;
  std::vector<Segment> segments;
  Extent extent;
  std::vector<Patch> patches;
  int owned_cells;
  PetscInt first_number;
  Rim rim;
  int plane_size;
  Handle<DM, DMDestroy> dm;       ///< a DMDA, if the grid is one rectangle
  std::vector<PetscInt> numbers;  ///< a plane of the cells' global numbers, negative where there is no cell

  /// Fetches the rim's copies, whether they lie across a cut between patches, an interface, a seam, a wake or a
  /// periodic side.
  StarForest halo;
  std::vector<int> halo_positions;  ///< of those cells, in the planes
};

/// As `Layout::cells`.
Extent extent_of(const std::vector<Extent>& blocks, const std::vector<Segment>& segments);

}  // namespace steadfast
