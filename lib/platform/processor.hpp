#pragma once

#include <span>
#include <utility>
#include <vector>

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

/// The ranks fill the cores, so while this object lives OpenBLAS and OpenMP have one thread, unless the environment
/// chooses their number.
class OneBlasThread {
 public:
  OneBlasThread();
  OneBlasThread(const OneBlasThread&) = delete;
  OneBlasThread& operator=(const OneBlasThread&) = delete;
  ~OneBlasThread();

 private:
  using Setter = void (*)(int);
  std::vector<std::pair<Setter, int>> earlier_;
};

}  // namespace steadfast
