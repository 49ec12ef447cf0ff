#include "linear/single_band.hpp"

#include <algorithm>
#include <array>

#ifdef __SSE__
#include <xmmintrin.h>
#endif

#include "linear/lapack.hpp"

namespace steadfast {
namespace {

/// Rows are exchanged within a block. Larger ones add more work than they gain in rate.
constexpr PetscBLASInt block = 24;

/// A part of a matrix that is stored by columns.
struct Panel {
  float* first;
  PetscBLASInt rows, columns, leading;
};

/// c = sign a b + kept c
void multiply(float sign, const Panel& a, const Panel& b, float kept, const Panel& c) {
  sgemm_("N", "N", &c.rows, &c.columns, &a.columns, &sign, a.first, &a.leading, b.first, &b.leading, &kept, c.first,
         &c.leading, 1, 1);
}

/// y = sign a x + kept y
void multiply(float sign, const Panel& a, const float* x, float kept, float* y) {
  const PetscBLASInt one = 1;
  sgemv_("N", &a.rows, &a.columns, &sign, a.first, &a.leading, x, &one, &kept, y, &one, 1);
}

void invert(const Panel& a) {
  std::array<PetscBLASInt, block> pivots{};
  std::array<float, block> work{};
  PetscBLASInt info = 0;
  sgetrf_(&a.rows, &a.rows, a.first, &a.leading, pivots.data(), &info);
  sgetri_(&a.rows, a.first, &a.leading, pivots.data(), work.data(), &block, &info);
}

/// The fill decays away from the stencil, and some processors are a hundred times slower on subnormal numbers.
class FlushSubnormals {
#ifdef __SSE__
 public:
  FlushSubnormals() { _MM_SET_FLUSH_ZERO_MODE(_MM_FLUSH_ZERO_ON); }
  FlushSubnormals(const FlushSubnormals&) = delete;
  FlushSubnormals& operator=(const FlushSubnormals&) = delete;
  ~FlushSubnormals() { _MM_SET_FLUSH_ZERO_MODE(mode_); }

 private:
  unsigned mode_ = _MM_GET_FLUSH_ZERO_MODE();
#endif
};

Panel panel_of(const BandStorage<float>& band, PetscBLASInt row, PetscBLASInt column, PetscBLASInt rows,
               PetscBLASInt columns) {
  return {&band(row, column), rows, columns, static_cast<PetscBLASInt>(band.pitch() - 1)};
}

}  // namespace

SingleBand::SingleBand(PetscInt order, PetscInt half_width)
    : order_(static_cast<PetscBLASInt>(order)),
      half_width_(static_cast<PetscBLASInt>(half_width)),
      entries_(order, half_width + block, half_width + block) {}

void SingleBand::factor() {
  [[maybe_unused]] const FlushSubnormals flush;
  std::vector<float> scratch(static_cast<std::size_t>(half_width_) * block);
  for (PetscBLASInt first = 0; first < order_; first += block) {
    const PetscBLASInt size = std::min(block, order_ - first);
    const PetscBLASInt next = first + size;
    const PetscBLASInt reach = std::min(half_width_, order_ - next);
    const Panel pivot = panel_of(entries_, first, first, size, size);
    invert(pivot);
    if (reach == 0) continue;
    const Panel lower{scratch.data(), reach, size, reach};
    multiply(1, panel_of(entries_, next, first, reach, size), pivot, 0, lower);
    multiply(-1, lower, panel_of(entries_, first, next, size, reach), 1, panel_of(entries_, next, next, reach, reach));
    for (PetscBLASInt column = 0; column < size; ++column)
      std::copy_n(&scratch[column * reach], reach, &entries_(next, first + column));
  }
}

void SingleBand::solve(std::span<double> x) const {
  [[maybe_unused]] const FlushSubnormals flush;
  std::vector<float> y(x.begin(), x.end());
  for (PetscBLASInt next = block; next < order_; next += block) {
    const PetscBLASInt reach = std::min(half_width_, order_ - next);
    multiply(-1, panel_of(entries_, next, next - block, reach, block), &y[next - block], 1, &y[next]);
  }
  std::array<float, block> part{};
  for (PetscBLASInt first = (order_ + block - 1) / block * block - block; first >= 0; first -= block) {
    const PetscBLASInt size = std::min(block, order_ - first);
    const PetscBLASInt reach = std::min(half_width_, first);
    multiply(1, panel_of(entries_, first, first, size, size), &y[first], 0, part.data());
    multiply(-1, panel_of(entries_, first - reach, first, reach, size), part.data(), 1, &y[first - reach]);
    std::copy_n(part.begin(), size, &x[first]);
  }
}

}  // namespace steadfast
