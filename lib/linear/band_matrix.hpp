#pragma once

#include <petscsys.h>

#include <cstdlib>
#include <memory>
#include <span>
#include <vector>

namespace steadfast {

/// A square band matrix in LAPACK's storage, which its LU factors replace.
class BandMatrix {
 public:
  /// Entries lie at most `half_width` from the diagonal. All start as zero.
  BandMatrix(PetscInt order, PetscInt half_width);

  /// Row exchanges can double the upper band, so a column takes three half widths.
  static double bytes(double order, double half_width) { return sizeof(double) * order * (3 * half_width + 1); }

  PetscInt order() const { return order_; }
  PetscInt half_width() const { return half_width_; }

  void clear();
  double& operator()(PetscInt row, PetscInt column) {
    return values_[column * pitch() + 2 * half_width_ + row - column];
  }

  /// A singular matrix makes `solve` give numbers that are not finite.
  void factor();
  void solve(std::span<double> x) const;

 private:
  struct Free {
    void operator()(double* memory) const { std::free(memory); }
  };

  std::ptrdiff_t pitch() const { return 3 * static_cast<std::ptrdiff_t>(half_width_) + 1; }

  PetscBLASInt order_;
  PetscBLASInt half_width_;
  std::unique_ptr<double[], Free> values_;
  std::vector<PetscBLASInt> pivots_;
};

}  // namespace steadfast
