#include "linear/band_matrix.hpp"

#include <sys/mman.h>

#include <algorithm>

#include "core/petsc.hpp"

// PETSc declares no band routines. The last argument of dgbtrs is the length of a Fortran string.
extern "C" {
void dgbtrf_(const PetscBLASInt* m, const PetscBLASInt* n, const PetscBLASInt* kl, const PetscBLASInt* ku, double* ab,
             const PetscBLASInt* ldab, PetscBLASInt* ipiv, PetscBLASInt* info);
void dgbtrs_(const char* trans, const PetscBLASInt* n, const PetscBLASInt* kl, const PetscBLASInt* ku,
             const PetscBLASInt* nrhs, const double* ab, const PetscBLASInt* ldab, const PetscBLASInt* ipiv, double* b,
             const PetscBLASInt* ldb, PetscBLASInt* info, std::size_t trans_length);
}

namespace steadfast {
namespace {

/// Each column of the band starts a new small page, so a row exchange would miss the TLB at every entry.
double* allocate_huge_pages(std::size_t bytes) {
  constexpr std::size_t page = 2 << 20;
  const std::size_t rounded = (bytes / page + 1) * page;
  void* memory = std::aligned_alloc(page, rounded);
  if (memory == nullptr) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  madvise(memory, rounded, MADV_HUGEPAGE);
#endif
  return static_cast<double*>(memory);
}

}  // namespace

BandMatrix::BandMatrix(PetscInt order, PetscInt half_width)
    : order_(static_cast<PetscBLASInt>(order)),
      half_width_(static_cast<PetscBLASInt>(half_width)),
      values_(allocate_huge_pages(order * pitch() * sizeof(double))),
      pivots_(order) {
  clear();
}

void BandMatrix::clear() { std::fill_n(values_.get(), order_ * pitch(), 0.0); }

void BandMatrix::factor() {
  static const PetscLogEvent event = LoggedEvent::named("BandFactor");
  const LoggedEvent logged(event);
  const auto leading = static_cast<PetscBLASInt>(pitch());
  PetscBLASInt info = 0;
  dgbtrf_(&order_, &order_, &half_width_, &half_width_, values_.get(), &leading, pivots_.data(), &info);
}

void BandMatrix::solve(std::span<double> x) const {
  const auto leading = static_cast<PetscBLASInt>(pitch());
  const PetscBLASInt one = 1;
  const PetscBLASInt rows = std::max(order_, one);
  PetscBLASInt info = 0;
  dgbtrs_("N", &order_, &half_width_, &half_width_, &one, values_.get(), &leading, pivots_.data(), x.data(), &rows,
          &info, 1);
}

}  // namespace steadfast
