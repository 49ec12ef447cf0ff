#include "start_up.hpp"

#include <dlfcn.h>
#include <petscsys.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/resource.h>
#endif

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <limits>
#include <string_view>

#include "core/collective.hpp"
#include "core/error.hpp"
#include "core/petsc_options.hpp"
#include "platform/guest.hpp"
#include "platform/stop_signals.hpp"

namespace steadfast {
namespace {

bool has_entry(char** environment, std::string_view start) {
  for (; *environment != nullptr; ++environment) {
    if (std::string_view(*environment).starts_with(start)) return true;
  }
  return false;
}

bool chooses_threads(char** environment) {
  return has_entry(environment, "OPENBLAS_NUM_THREADS=") || has_entry(environment, "OMP_NUM_THREADS=");
}

#ifdef __GLIBC__
// While it is loaded, OpenBLAS starts a spinning thread for each processor that it may use, and the environment
// cannot be changed that early. So the libraries' constructors see one processor, and ours gives the others back.
cpu_set_t hidden_processors;

/// An OpenMP runtime with one of these settings binds its threads to the processors that it sees while it is loaded.
bool binds_threads(char** environment) {
  return has_entry(environment, "OMP_PROC_BIND=") || has_entry(environment, "OMP_PLACES=") ||
         has_entry(environment, "GOMP_CPU_AFFINITY=") || has_entry(environment, "KMP_AFFINITY=");
}

void hide_processors(char** environment) {
  if (chooses_threads(environment) || binds_threads(environment)) return;
  if (dlsym(RTLD_DEFAULT, "openblas_set_num_threads") == nullptr) return;
  const int current = sched_getcpu();
  if (current < 0) return;
  if (sched_getaffinity(0, sizeof hidden_processors, &hidden_processors) != 0) return;
  cpu_set_t one{};
  CPU_SET(current, &one);
  sched_setaffinity(0, sizeof one, &one);
}

/// UCX takes SIGHUP while it is loaded, so only this runs early enough to see what nohup has set.
void prepare_for_libraries(int /*argc*/, char** /*argv*/, char** environment) {
  keep_ignoring_hang_ups();
  hide_processors(environment);
}

[[gnu::used, gnu::section(".preinit_array")]] const auto before_libraries = prepare_for_libraries;

/// Also to any thread that a library has started meanwhile, as a profiler or a network's driver may.
[[gnu::constructor]] void restore_processors() {
  if (CPU_COUNT(&hidden_processors) == 0) return;
  sched_setaffinity(0, sizeof hidden_processors, &hidden_processors);
  std::error_code absent;
  for (const auto& thread : std::filesystem::directory_iterator("/proc/self/task", absent)) {
    sched_setaffinity(std::atoi(thread.path().filename().c_str()), sizeof hidden_processors, &hidden_processors);
  }
}

bool is_unlimited(int resource) {
  rlimit limit{};
  return getrlimit(resource, &limit) == 0 && limit.rlim_cur == RLIM_INFINITY;
}

/// Whether addresses cost nothing until they are used.
bool may_overcommit() {
  constexpr int strict_accounting = 2;
  int policy = strict_accounting;
  std::ifstream("/proc/sys/vm/overcommit_memory") >> policy;
  return policy != strict_accounting && is_unlimited(RLIMIT_AS) && is_unlimited(RLIMIT_DATA);
}

/// Some Arm and POWER systems have huge pages of up to 512 MiB, and each rank would take a whole one at its first
/// touch.
bool has_modest_huge_pages() {
  constexpr std::size_t largest_modest = 2 << 20;
  std::size_t bytes = 0;
  return std::ifstream("/sys/kernel/mm/transparent_hugepage/hpage_pmd_size") >> bytes && bytes <= largest_modest;
}

/// Grows the heap by addresses only, and marks them. Where the system refuses either, nothing changes.
void reserve_huge_pages() {
  constexpr std::size_t bytes = std::size_t{1} << 30;
  mallopt(M_MMAP_MAX, 0);
  auto* const block = static_cast<char*>(std::malloc(bytes));
  mallopt(M_MMAP_MAX, 65536);  // glibc's default
  if (block != nullptr) {
    const auto page = static_cast<std::size_t>(getpagesize());
    madvise(block + (page - reinterpret_cast<std::uintptr_t>(block) % page), bytes - page, MADV_HUGEPAGE);
  }
  std::free(block);
}
#endif

std::set<std::string> options_left() {
  std::set<std::string> left;
  for (const auto& option : unread_options()) left.insert(option.first);
  return left;
}

bool is_read_by_finalize(const std::string& name) {
  static const std::set<std::string> names{"options_left",    "options_view", "citations",
                                           "memory_view",     "malloc_view",  "malloc_dump",
                                           "get_total_flops", "objects_dump", "mpidump"};
  return names.contains(name) || name.starts_with("log_view");
}

}  // namespace

void use_one_mkl_thread() {
  if (!chooses_threads(environ)) setenv("MKL_NUM_THREADS", "1", 0);
}

void avoid_page_faults() {
#ifdef __GLIBC__
  for (const char* variable : {"GLIBC_TUNABLES", "MALLOC_MMAP_THRESHOLD_", "MALLOC_TRIM_THRESHOLD_"}) {
    if (std::getenv(variable) != nullptr) return;
  }
  mallopt(M_MMAP_THRESHOLD, 32 << 20);  // the largest that glibc accepts
  mallopt(M_TRIM_THRESHOLD, std::numeric_limits<int>::max());
  if (may_overcommit() && has_modest_huge_pages()) reserve_huge_pages();
#endif
}

void PetscSession::start(const std::string& program, const std::vector<std::string>& options) {
  on_root(MPI_COMM_WORLD, [&] { require_options_files(options); });
  words_ = options;
  words_.insert(words_.begin(), program);
  argv_ = argv_of(words_);
  int count = static_cast<int>(words_.size());
  char** argv = argv_.data();
  // Errors come back as codes and are printed once, by us; the user's -on_error_abort goes on top of this.
  static_cast<void>(PetscPushErrorHandler(PetscReturnErrorHandler, nullptr));
  if (const PetscErrorCode error = PetscInitialize(&count, &argv, nullptr, nullptr); error != 0) {
    throw InputError("PETSc cannot start with its options: {}", message_of(error));
  }
  started_ = true;
  given_ = options_left();
}

std::vector<std::string> PetscSession::unused_options() const {
  std::vector<std::string> unused;
  for (const std::string& name : options_left()) {
    if (given_.contains(name) && !is_read_by_finalize(name)) unused.push_back("-" + name);
  }
  return unused;
}

void PetscSession::finish() const {
  if (started_) static_cast<void>(PetscFinalize());
}

}  // namespace steadfast
