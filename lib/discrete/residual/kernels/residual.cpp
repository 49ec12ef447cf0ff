#include "discrete/residual/kernels/sweep.hpp"

namespace steadfast::kernels {

template <>
void residual<this_isa>(const KernelContext& context, double* result) {
  with_system(context, [&]<class Sys>(Sys /*system*/) {
    sweep<Sys, Doubles>(context, result, [](std::ptrdiff_t /*first*/, int /*count*/) {});
  });
}

}  // namespace steadfast::kernels
