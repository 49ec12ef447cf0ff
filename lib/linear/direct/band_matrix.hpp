#pragma once

#include <petscsys.h>

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <span>
#include <vector>

#include "discrete/jacobian/jacobians.hpp"

namespace steadfast {

/// The numbering of all cells, line by line, that gives the Jacobian its narrowest band. On a plain grid the lines
/// run along the short direction. Where a seam or a cut joins distant lines, the grid is folded so that they are
/// numbered side by side, which doubles the band and no more.
class BandOrder {
 public:
  /// Collective. The grid must be one rectangle.
  explicit BandOrder(const Residual& residual);

  PetscInt number(Index cell) const { return static_cast<PetscInt>(places_[cell[1 - axis_]]) * length_ + cell[axis_]; }

  /// The greatest distance between the numbers of two cells of a stencil.
  PetscInt reach() const { return reach_; }

 private:
  /// Lines along `axis`; with a `crease`, line k goes beside line crease - k.
  BandOrder(Extent cells, int axis, std::optional<int> crease);

  int axis_ = 0;
  int length_ = 0;
  std::vector<int> places_;  ///< of each line
  PetscInt reach_ = 0;
};

/// Each column of the band starts a new small page, so a row exchange would miss the TLB at every entry.
void* allocate_huge_pages(std::size_t bytes);

/// The columns of a square band matrix, each with room for `above` and `below` entries beside its diagonal.
template <class Real>
class BandStorage {
 public:
  /// All entries start as zero.
  BandStorage(PetscInt order, PetscInt above, PetscInt below)
      : above_(above),
        pitch_(above_ + below + 1),
        size_(order * pitch_),
        values_(static_cast<Real*>(allocate_huge_pages(size_ * sizeof(Real)))) {
    clear();
  }

  void clear() { std::fill_n(values_.get(), size_, Real{}); }
  Real& operator()(PetscInt row, PetscInt column) const { return values_[column * (pitch_ - 1) + above_ + row]; }
  Real* data() const { return values_.get(); }
  std::ptrdiff_t pitch() const { return pitch_; }

 private:
  struct Free {
    void operator()(Real* memory) const { std::free(memory); }
  };

  std::ptrdiff_t above_;
  std::ptrdiff_t pitch_;
  std::ptrdiff_t size_;
  std::unique_ptr<Real[], Free> values_;
};

/// A band matrix for LAPACK's dgbtrf, whose factors replace its entries.
class BandMatrix {
 public:
  /// Entries lie at most `half_width` from the diagonal.
  BandMatrix(PetscInt order, PetscInt half_width);

  /// Row exchanges can double the upper band, so a column takes three half widths.
  static double bytes(double order, double half_width) { return sizeof(double) * order * (3 * half_width + 1); }

  BandStorage<double>& entries() { return entries_; }

  /// A singular matrix makes `solve` give numbers that are not finite.
  void factor();
  void solve(std::span<double> x, bool transposed = false) const;

 private:
  PetscBLASInt order_;
  PetscBLASInt half_width_;
  BandStorage<double> entries_;
  std::vector<PetscBLASInt> pivots_;
};

/// A band matrix in single precision, factored in blocks with no row exchanges between them, so that its band never
/// widens. It takes about a third of BandMatrix's time and memory, and gives a few digits: enough to precondition.
/// LAPACK's sgbtrf takes 1.7 times as long, and its sgbtrs 1.7 to 2.8 times, at half widths from 128 to 480.
class SingleBand {
 public:
  SingleBand(PetscInt order, PetscInt half_width);

  BandStorage<float>& entries() { return entries_; }

  /// Leaves the inverse of each diagonal block of U in its place.
  void factor();
  void solve(std::span<double> x) const;
  void solve_transposed(std::span<double> x) const;

 private:
  PetscBLASInt order_;
  PetscBLASInt half_width_;
  BandStorage<float> entries_;
};

}  // namespace steadfast
