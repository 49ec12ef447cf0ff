#include "process.hpp"

#include <dlfcn.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <limits>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace steadfast {
namespace {

bool is_set(const char* variable) { return std::getenv(variable) != nullptr; }

void set_default(const char* variable, const char* value) { setenv(variable, value, 0); }

/// OpenBLAS has read its environment, and started its threads, before main.
void use_one_blas_thread() {
  if (is_set("OPENBLAS_NUM_THREADS") || is_set("OMP_NUM_THREADS")) return;
  set_default("MKL_NUM_THREADS", "1");
  if (void* set_threads = dlsym(RTLD_DEFAULT, "openblas_set_num_threads"))
    reinterpret_cast<void (*)(int)>(set_threads)(1);
}

}  // namespace

std::optional<int> launcher_rank() {
  for (const char* variable : {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK", "PMI_ID", "ALPS_APP_PE"}) {
    if (const char* rank = std::getenv(variable)) return std::atoi(rank);
  }
  // A batch script has SLURM_PROCID too, but no step.
  const char* rank = std::getenv("SLURM_PROCID");
  if (rank != nullptr && is_set("SLURM_STEP_ID")) return std::atoi(rank);
  return std::nullopt;
}

void shorten_mpi_start() {
  if (launcher_rank()) return;
  set_default("OMPI_MCA_ess_singleton_isolated", "1");
  set_default("OMPI_MCA_pml", "ob1");
  set_default("OMPI_MCA_btl", "self");
  set_default("HWLOC_PLUGINS_PATH", "");
  set_default("HWLOC_COMPONENTS", "-pci,-gl,-opencl,-linuxio");
}

void tune_for_solving() {
  use_one_blas_thread();
#ifdef __GLIBC__
  // Memory returned to the system costs a page fault for each page when the next grid or factorisation needs it.
  if (!is_set("MALLOC_MMAP_THRESHOLD_")) mallopt(M_MMAP_THRESHOLD, 32 << 20);  // the largest that glibc accepts
  if (!is_set("MALLOC_TRIM_THRESHOLD_")) mallopt(M_TRIM_THRESHOLD, std::numeric_limits<int>::max());
#endif
}

void survive_failed_writes() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

std::vector<char*> argv_of(std::vector<std::string>& words) {
  std::vector<char*> argv(words.size() + 1);
  std::ranges::transform(words, argv.begin(), [](std::string& word) { return word.data(); });
  return argv;
}

}  // namespace steadfast
