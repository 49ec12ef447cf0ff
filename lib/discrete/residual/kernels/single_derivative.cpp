#include "discrete/residual/kernels/sweep.hpp"

namespace steadfast::kernels {

template <>
void single_derivative<this_isa>(const KernelContext& context, const double* diagonal, const double* direction,
                                 double* result) {
  sweep_slopes<Floats>(context, diagonal, direction, result);
}

}  // namespace steadfast::kernels
