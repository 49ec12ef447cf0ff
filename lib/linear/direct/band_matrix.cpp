#include "linear/direct/band_matrix.hpp"

#include <lapack.h>
#include <sys/mman.h>

#include <numeric>

#include "core/collective.hpp"

namespace steadfast {

BandOrder::BandOrder(Extent cells, int axis, std::optional<int> crease)
    : axis_(axis), length_(axis == 0 ? cells.ni : cells.nj), places_(axis == 0 ? cells.nj : cells.ni) {
  std::vector<int> lines(places_.size());
  std::iota(lines.begin(), lines.end(), 0);
  if (crease) std::ranges::stable_sort(lines, {}, [&](int line) { return std::abs(2 * line - *crease); });
  for (std::size_t place = 0; place < lines.size(); ++place) places_[lines[place]] = static_cast<int>(place);
}

BandOrder::BandOrder(const Residual& residual) {
  const Layout& layout = residual.layout();
  const Partition& partition = layout.partition;
  const Extent cells = layout.cells();
  std::vector<BandOrder> orders{
      {cells, 1, std::nullopt}, {cells, 0, std::nullopt}, {cells, 1, cells.ni - 1}, {cells, 0, cells.nj - 1}};
  for (const Segment& segment : layout.segments) {
    if (segment.is_connection() && segment.link.reversed)
      orders.push_back({cells, axis_of(segment.side), segment.link.begin + segment.end - 1});
  }

  // Every line ends in the rim, so no stencil inside reaches further.
  const Pattern pattern = rim_pattern_of(residual);
  std::vector<double> reaches(orders.size());
  for (int row = 0; row < layout.owned_cells; ++row) {
    const Index cell = layout.cell_of(row).index;
    for (const PetscInt column : pattern.row(row)) {
      const Index other = partition.cell_of(column).index;
      for (std::size_t k = 0; k < orders.size(); ++k)
        reaches[k] = std::max<double>(reaches[k], std::abs(orders[k].number(cell) - orders[k].number(other)));
    }
  }
  reduce(layout.comm, reaches, MPI_MAX);
  const auto narrowest = std::ranges::min_element(reaches);
  *this = orders[narrowest - reaches.begin()];
  reach_ = static_cast<PetscInt>(*narrowest);
}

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
