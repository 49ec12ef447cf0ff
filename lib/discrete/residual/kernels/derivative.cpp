#include "discrete/residual/kernels/sweep.hpp"

namespace steadfast::kernels {

template <>
void residual_derivative<this_isa>(const KernelContext& context, const double* diagonal, const double* direction,
                                   double* result) {
  sweep_slopes<Doubles>(context, diagonal, direction, result);
}

}  // namespace steadfast::kernels
