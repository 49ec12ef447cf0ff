#pragma once

#include <type_traits>

namespace steadfast {

/// The instruction sets that the sources in kernels/ are compiled for. `native` is the compiler's target: the
/// host's processor, or in a portable build the architecture's baseline.
enum class Isa { native, avx2, avx512 };

/// The most numbers that a vector holds, and so the most by which a kernel overruns the end of a row.
inline constexpr int widest_vector = 16;

/// The kernels of the linear solvers are compiled for cells of up to this many unknowns.
inline constexpr int most_unknowns = 8;

/// Calls `action` with the number of a cell's unknowns as a constant. The fewest are the incompressible fluid's three.
template <int N = 3, class Action>
void with_block_size(int n, const Action& action) {
  if (n == N) return action.template operator()<N>();
  if constexpr (N < most_unknowns) return with_block_size<N + 1>(n, action);
  __builtin_trap();  // System asserts that no model has more
}

constexpr int round_up(int count, int multiple) { return (count + multiple - 1) / multiple * multiple; }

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
