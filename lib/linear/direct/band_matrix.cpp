#include "linear/direct/band_matrix.hpp"

#include <lapack.h>
#include <sys/mman.h>

namespace steadfast {

void* allocate_huge_pages(std::size_t bytes) {
  constexpr std::size_t page = 2 << 20;
  const std::size_t rounded = (bytes / page + 1) * page;
  void* memory = std::aligned_alloc(page, rounded);
  if (memory == nullptr) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  madvise(memory, rounded, MADV_HUGEPAGE);
#endif
  return memory;
}

BandMatrix::BandMatrix(PetscInt order, PetscInt half_width)
    : order_(static_cast<PetscBLASInt>(order)),
      half_width_(static_cast<PetscBLASInt>(half_width)),
      entries_(order, 2 * half_width, half_width),
      pivots_(order) {}

void BandMatrix::factor() {
  const auto leading = static_cast<PetscBLASInt>(entries_.pitch());
  PetscBLASInt info = 0;
  LAPACK_dgbtrf(&order_, &order_, &half_width_, &half_width_, entries_.data(), &leading, pivots_.data(), &info);
}

void BandMatrix::solve(std::span<double> x, bool transposed) const {
  const auto leading = static_cast<PetscBLASInt>(entries_.pitch());
  const PetscBLASInt one = 1;
  const PetscBLASInt rows = std::max(order_, one);
  PetscBLASInt info = 0;
  LAPACK_dgbtrs(transposed ? "T" : "N", &order_, &half_width_, &half_width_, &one, entries_.data(), &leading,
                pivots_.data(), x.data(), &rows, &info);
}

}  // namespace steadfast
