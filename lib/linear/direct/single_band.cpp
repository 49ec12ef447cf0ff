#include <cblas.h>

#include <algorithm>
#include <array>

#ifdef __SSE__
#include <xmmintrin.h>
#endif

#include "core/aligned.hpp"
#include "linear/blocks/kernels.hpp"
#include "linear/direct/band_matrix.hpp"

namespace steadfast {
namespace {

constexpr PetscBLASInt block = panel_width;

/// Floats in the widest register.
constexpr int register_floats = 16;

int leading_of(const Panel& a) { return static_cast<int>(a.leading); }

/// c = a b
void multiply(const Panel& a, const Panel& b, const Panel& c) {
  cblas_sgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, c.rows, c.columns, a.columns, 1, a.first, leading_of(a),
              b.first, leading_of(b), 0, c.first, leading_of(c));
}

/// y = sign a x + kept y, or the same for the transpose of a.
void multiply(float sign, const Panel& a, const float* x, float kept, float* y, CBLAS_TRANSPOSE form = CblasNoTrans) {
  cblas_sgemv(CblasColMajor, form, a.rows, a.columns, sign, a.first, leading_of(a), x, 1, kept, y, 1);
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
  return {&band(row, column), rows, columns, band.pitch() - 1};
}

}  // namespace

SingleBand::SingleBand(PetscInt order, PetscInt half_width)
    : order_(static_cast<PetscBLASInt>(order)),
      half_width_(static_cast<PetscBLASInt>(half_width)),
      entries_(order, half_width + block, half_width + block) {}

void SingleBand::factor() {
  [[maybe_unused]] const FlushSubnormals flush;
  const std::ptrdiff_t leading = (half_width_ / register_floats + 1) * register_floats;
  AlignedVector<float> scratch(leading * block);
  for (PetscBLASInt first = 0; first < order_; first += block) {
    const PetscBLASInt size = std::min(block, order_ - first);
    const PetscBLASInt next = first + size;
    const PetscBLASInt reach = std::min(half_width_, order_ - next);
    const Panel pivot = panel_of(entries_, first, first, size, size);
    with_best_isa([&](auto isa) { kernels::invert_panel<isa>(pivot); });
    if (reach == 0) continue;
    const Panel lower{scratch.data(), reach, size, leading};
    multiply(panel_of(entries_, next, first, reach, size), pivot, lower);
    with_best_isa([&](auto isa) {
      kernels::subtract_product<isa>(lower, panel_of(entries_, first, next, size, reach),
                                     panel_of(entries_, next, next, reach, reach));
    });
    for (PetscBLASInt column = 0; column < size; ++column)
      std::copy_n(&scratch[column * leading], reach, &entries_(next, first + column));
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
  for (PetscBLASInt first = round_up(order_, block) - block; first >= 0; first -= block) {
    const PetscBLASInt size = std::min(block, order_ - first);
    const PetscBLASInt reach = std::min(half_width_, first);
    multiply(1, panel_of(entries_, first, first, size, size), &y[first], 0, part.data());
    multiply(-1, panel_of(entries_, first - reach, first, reach, size), part.data(), 1, &y[first - reach]);
    std::copy_n(part.begin(), size, &x[first]);
  }
}

void SingleBand::solve_transposed(std::span<double> x) const {
  [[maybe_unused]] const FlushSubnormals flush;
  std::vector<float> y(x.size());
  std::array<float, block> part{};
  for (PetscBLASInt first = 0; first < order_; first += block) {
    const PetscBLASInt size = std::min(block, order_ - first);
    const PetscBLASInt reach = std::min(half_width_, first);
    std::copy_n(&x[first], size, part.begin());
    multiply(-1, panel_of(entries_, first - reach, first, reach, size), &y[first - reach], 1, part.data(), CblasTrans);
    multiply(1, panel_of(entries_, first, first, size, size), part.data(), 0, &y[first], CblasTrans);
  }
  for (PetscBLASInt next = round_up(order_, block) - block; next > 0; next -= block) {
    const PetscBLASInt reach = std::min(half_width_, order_ - next);
    multiply(-1, panel_of(entries_, next, next - block, reach, block), &y[next], 1, &y[next - block], CblasTrans);
  }
  std::ranges::copy(y, x.begin());
}

}  // namespace steadfast
