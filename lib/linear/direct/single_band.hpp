#pragma once

#include "linear/direct/band_matrix.hpp"

namespace steadfast {

/// A band matrix in single precision, factored in blocks with no row exchanges between them, so that its band never
/// widens. It takes about a third of BandMatrix's time and memory, and gives a few digits: enough to precondition.
class SingleBand {
 public:
  SingleBand(PetscInt order, PetscInt half_width);

  BandStorage<float>& entries() { return entries_; }

  /// Leaves the inverse of each diagonal block of U in its place.
  void factor();
  void solve(std::span<double> x) const;

 private:
  PetscBLASInt order_;
  PetscBLASInt half_width_;
  BandStorage<float> entries_;
};

}  // namespace steadfast
