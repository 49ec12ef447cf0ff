#pragma once

#include <span>

namespace steadfast {

/// Throws std::runtime_error if this processor lacks instructions that the kernels were compiled with.
void require_capable_processor();

/// An extension of x86-64, and the bit by which the CPUID instruction reports it.
struct InstructionSet {
  enum Register { eax, ebx, ecx, edx };

  const char* name;
  bool is_used;  ///< by the compiler, in the kernels
  unsigned leaf;
  unsigned subleaf;
  Register answer;
  unsigned bit;
};

extern const std::span<const InstructionSet> x86_instruction_sets;

}  // namespace steadfast
