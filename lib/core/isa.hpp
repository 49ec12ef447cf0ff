#pragma once

#include <type_traits>

namespace steadfast {

/// The instruction sets that the sources in kernels/ are compiled for. `native` is the compiler's target: the
/// host's processor, or in a portable build the architecture's baseline.
enum class Isa { native, avx2, avx512 };

/// Calls `kernel` with the best instruction set that was built and that this processor has, as a constant.
template <class Kernel>
void with_best_isa(const Kernel& kernel) {
#ifdef STEADFAST_X86_VARIANTS
  if (__builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw")) {
    return kernel(std::integral_constant<Isa, Isa::avx512>{});
  }
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    return kernel(std::integral_constant<Isa, Isa::avx2>{});
  }
#endif
  kernel(std::integral_constant<Isa, Isa::native>{});
}

#ifdef STEADFAST_ISA
/// What the file being compiled is built for.
constexpr Isa this_isa = Isa::STEADFAST_ISA;
#if defined(__AVX512F__)
constexpr int register_bytes = 64;
#elif defined(__AVX__)
constexpr int register_bytes = 32;
#else
constexpr int register_bytes = 16;
#endif
#endif

}  // namespace steadfast
