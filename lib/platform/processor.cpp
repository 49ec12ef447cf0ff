#include "platform/processor.hpp"

#ifdef __x86_64__
#include <cpuid.h>
#endif
#include <dlfcn.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <stdexcept>
#include <string>
#include <string_view>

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

OneBlasThread::OneBlasThread() {
  if (std::getenv("OMP_NUM_THREADS") != nullptr) return;
  // An OpenBLAS that is built on OpenMP, as conda-forge's is, ignores its own variable and would take every core.
  const char* chosen = std::getenv("OPENBLAS_NUM_THREADS");
  if (chosen != nullptr && std::string_view(chosen) != "1") return;
  for (const auto& [getter, setter] : {std::pair{"openblas_get_num_threads", "openblas_set_num_threads"},
                                       {"omp_get_max_threads", "omp_set_num_threads"}}) {
    const auto get = reinterpret_cast<int (*)()>(dlsym(RTLD_DEFAULT, getter));
    const auto set = reinterpret_cast<Setter>(dlsym(RTLD_DEFAULT, setter));
    if (get != nullptr && set != nullptr) earlier_.emplace_back(set, get());
  }
  for (const auto& [set, threads] : earlier_) set(1);
}

OneBlasThread::~OneBlasThread() {
  for (const auto& [set, threads] : earlier_) set(threads);
}

}  // namespace steadfast
