#include "discrete/residual/kernels/sweep.hpp"

namespace steadfast::kernels {

template <>
void residual_derivative<this_isa>(const KernelContext& context, const double* diagonal, const double* direction,
                                   double* result) {
  const auto add_diagonal = [=](std::ptrdiff_t first, int count) {
    if (diagonal == nullptr) return;
    for (std::ptrdiff_t k = first; k < first + count; ++k) result[k] += diagonal[k] * direction[k];
  };
  with_system(context, [&]<class Sys>(Sys /*system*/) { sweep<Sys, Dual<Vector, 1>>(context, result, add_diagonal); });
}

}  // namespace steadfast::kernels
