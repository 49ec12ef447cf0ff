#include "platform/processor.hpp"

#ifdef __x86_64__
#include <cpuid.h>
#endif
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <array>
#include <stdexcept>
#include <string>
#include <vector>

namespace steadfast {
namespace {

bool processor_has(const InstructionSet& set) {
  std::array<unsigned, 4> answers{};
#ifdef __x86_64__
  __get_cpuid_count(set.leaf, set.subleaf, answers.data(), &answers[1], &answers[2], &answers[3]);
#endif
  return (answers[set.answer] >> set.bit & 1U) != 0;
}

std::string host_name() {
  std::array<char, 256> name{};
  return gethostname(name.data(), name.size() - 1) == 0 ? name.data() : "this machine";
}

}  // namespace

void require_capable_processor() {
  std::vector<const char*> missing;
  for (const InstructionSet& set : x86_instruction_sets) {
    if (set.is_used && !processor_has(set)) missing.push_back(set.name);
  }
  if (missing.empty()) return;
  throw std::runtime_error(
      fmt::format("the processor of {} lacks instructions that this build uses ({}); build on that machine, or "
                  "configure with -DSTEADFAST_PORTABLE=ON",
                  host_name(), fmt::join(missing, ", ")));
}

}  // namespace steadfast
