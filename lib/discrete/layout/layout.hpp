#pragma once

#include <petscdm.h>

#include "core/star_forest.hpp"
#include "discrete/layout/atlas.hpp"
#include "discrete/layout/planes.hpp"

namespace steadfast {

/// The positions round a box that the stencil reaches, relative to the box: two layers, and the four corners.
std::vector<Index> ring_of(const Box& box);

/// Which cells a rank owns, how they are numbered and stored, and where their neighbours are. It knows nothing of
/// coordinates or of the flow. A vector holds the owned cells row by row, with the unknowns of a cell together.
struct Layout {
  Layout(MPI_Comm communicator, const Atlas& atlas, Partition pieces, int unknowns_of_a_cell);

  OwnedVec make_vector() const;
  /// For PETSc's viewers of those vectors.
  void name_fields(const std::vector<std::string>& names) const;
  /// Of the whole grid.
  Extent cells() const { return partition.cells(); }
  double cell_count() const { return static_cast<double>(cells().ni) * cells().nj; }
  Index index_of(int owned_cell) const { return {box.i0 + owned_cell % box.ni, box.j0 + owned_cell / box.ni}; }

  MPI_Comm comm;
  int unknowns;
  Partition partition;
  Box box;
  Frame frame;
  std::vector<Segment> segments;
  int line_axis;  ///< runs away from the walls
  Handle<DM, DMDestroy> dm;
  std::vector<PetscInt> numbers;  ///< a plane of the cells' global numbers, negative where there is no cell

  /// Fetches the cells round the box, whether they lie across a cut between ranks, a seam, a wake or a periodic side.
  StarForest halo;
  std::vector<int> halo_positions;  ///< of those cells, in the planes
};

}  // namespace steadfast
