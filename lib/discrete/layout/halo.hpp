#pragma once

#include "core/star_forest.hpp"
#include "discrete/layout/atlas.hpp"
#include "discrete/residual/kernels.hpp"

namespace steadfast {

/// The positions round a box that the stencil reaches, relative to the box: two layers, and the four corners.
std::vector<Index> ring_of(const Box& box);

/// The cells round a rank's box, whether they lie across a cut between ranks, a seam, a wake or a periodic side.
class Halo {
 public:
  Halo(MPI_Comm comm, const Atlas& atlas, const Partition& partition, const Frame& frame);

  /// Fills the planes' cells, owned and halo, from the unknowns; and their derivatives, if `direction` is given.
  void fill(const KernelContext& context, const double* unknowns, const double* direction);

  /// A plane of the cells' global numbers, negative where there is no cell.
  const std::vector<PetscInt>& numbers() const { return numbers_; }

 private:
  StarForest forest_;
  std::vector<int> positions_;  ///< of the leaves, in the planes
  std::vector<PetscInt> numbers_;
  std::array<std::vector<double>, 2> received_;
};

}  // namespace steadfast
