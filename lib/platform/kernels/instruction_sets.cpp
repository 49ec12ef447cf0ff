// Compiled with the kernels' flags, to record them. It holds only constants, since any code here might be beyond the
// processor that is to be checked.
#include <array>

#include "platform/processor.hpp"

// A compiler defines the macro of an instruction set that it may use as 1.
#define STEADFAST_TEXT_OF(macro) #macro
#define STEADFAST_IS_SET(macro) (STEADFAST_TEXT_OF(macro)[0] == '1')

namespace steadfast {
namespace {

using enum InstructionSet::Register;

/// The sets that a compiler draws on for arithmetic, shuffles and indices; not those for ciphers or neural networks.
/// The bits are from the description of CPUID in Intel's and AMD's manuals.
constexpr auto sets = std::to_array<InstructionSet>({
    {"sse3", STEADFAST_IS_SET(__SSE3__), 1, 0, ecx, 0},
    {"ssse3", STEADFAST_IS_SET(__SSSE3__), 1, 0, ecx, 9},
    {"fma", STEADFAST_IS_SET(__FMA__), 1, 0, ecx, 12},
    {"sse4.1", STEADFAST_IS_SET(__SSE4_1__), 1, 0, ecx, 19},
    {"sse4.2", STEADFAST_IS_SET(__SSE4_2__), 1, 0, ecx, 20},
    {"movbe", STEADFAST_IS_SET(__MOVBE__), 1, 0, ecx, 22},
    {"popcnt", STEADFAST_IS_SET(__POPCNT__), 1, 0, ecx, 23},
    {"avx", STEADFAST_IS_SET(__AVX__), 1, 0, ecx, 28},
    {"bmi", STEADFAST_IS_SET(__BMI__), 7, 0, ebx, 3},
    {"avx2", STEADFAST_IS_SET(__AVX2__), 7, 0, ebx, 5},
    {"bmi2", STEADFAST_IS_SET(__BMI2__), 7, 0, ebx, 8},
    {"avx512f", STEADFAST_IS_SET(__AVX512F__), 7, 0, ebx, 16},
    {"avx512dq", STEADFAST_IS_SET(__AVX512DQ__), 7, 0, ebx, 17},
    {"avx512cd", STEADFAST_IS_SET(__AVX512CD__), 7, 0, ebx, 28},
    {"avx512bw", STEADFAST_IS_SET(__AVX512BW__), 7, 0, ebx, 30},
    {"avx512vl", STEADFAST_IS_SET(__AVX512VL__), 7, 0, ebx, 31},
    {"avx512vbmi", STEADFAST_IS_SET(__AVX512VBMI__), 7, 0, ecx, 1},
    {"avx512vbmi2", STEADFAST_IS_SET(__AVX512VBMI2__), 7, 0, ecx, 6},
    {"avx512fp16", STEADFAST_IS_SET(__AVX512FP16__), 7, 0, edx, 23},
    {"apx", STEADFAST_IS_SET(__APX_F__), 7, 1, edx, 21},
    {"lzcnt", STEADFAST_IS_SET(__LZCNT__), 0x80000001, 0, ecx, 5},
    {"xop", STEADFAST_IS_SET(__XOP__), 0x80000001, 0, ecx, 11},
    {"fma4", STEADFAST_IS_SET(__FMA4__), 0x80000001, 0, ecx, 16},
});

}  // namespace

constinit const std::span<const InstructionSet> x86_instruction_sets = sets;

}  // namespace steadfast
