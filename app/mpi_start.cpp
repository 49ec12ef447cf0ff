#include "mpi_start.hpp"

#include <mpi.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "core/collective.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "process.hpp"
#include "start_up.hpp"
#include "verdict.hpp"

namespace steadfast {
namespace {

#ifdef OPEN_MPI
constexpr bool is_open_mpi = true;
#else
constexpr bool is_open_mpi = false;
#endif

constexpr const char* independence_variable = "STEADFAST_INDEPENDENT_TASKS";

bool tasks_are_independent() {
  const char* value = std::getenv(independence_variable);
  return value != nullptr && std::string_view(value) == "1";
}

std::string launchers_that_suit() {
  return fmt::format("steadfast uses {}, so start it with 'srun --mpi={}' or with the mpirun of that MPI",
                     mpi_library(), is_open_mpi ? "pmix" : "pmi2");
}

/// Whether Open MPI was built with Slurm's or Cray's own process interface, which srun can serve without PMIx.
bool open_mpi_knows_slurm() {
  int threads = 0;
  if (MPI_T_init_thread(MPI_THREAD_SINGLE, &threads) != MPI_SUCCESS) return true;
  const auto has_component = [](const char* name) {
    int index = 0;
    return MPI_T_category_get_index(name, &index) == MPI_SUCCESS;
  };
  const bool knows = std::ranges::any_of(std::array{"opal_pmix_s1", "opal_pmix_s2", "opal_pmix_cray"}, has_component);
  MPI_T_finalize();
  return knows;
}

/// Open MPI aborts in a step of Slurm that it cannot join, even one of a single task. Outside a step it starts alone.
void hide_step_from_open_mpi(bool is_meant_to_be_alone) {
  if (!is_in_slurm_step() || (!is_meant_to_be_alone && open_mpi_knows_slurm())) return;
  for (const char* variable : {"SLURM_STEP_ID", "PMI_RANK"}) unsetenv(variable);
}

/// MPICH 5 names the shared memory of a lone process after its number. A killed run leaves that file behind, and the
/// next process to get the number would crash on it.
void remove_stale_mpich_memory() { unlink(fmt::format("/dev/shm/mpich_shm_{:x}_0", getpid()).c_str()); }

/// An MPICH that was built without PMIx calls exit from MPI_Init if the launcher offers that interface.
void init_or_explain() {
  static bool has_started = false;
  std::atexit([] {
    if (has_started) return;
    std::_Exit(announce({ExitCode::bad_input, "MPI cannot start under this launcher; " + launchers_that_suit()}));
  });
  MPI_Init(nullptr, nullptr);
  has_started = true;
}

}  // namespace

int start_mpi() {
  const int tasks = launcher_tasks();
  const bool offers_pmix = std::getenv("PMIX_RANK") != nullptr;
  if (is_open_mpi && !offers_pmix) hide_step_from_open_mpi(tasks == 1 || tasks_are_independent());
  if (!is_open_mpi && !launcher_rank()) remove_stale_mpich_memory();
  shorten_mpi_start();
  if (!is_open_mpi && offers_pmix) {
    init_or_explain();
  } else {
    MPI_Init(nullptr, nullptr);
  }
  return tasks;
}

void require_one_job(int tasks) {
  const int ranks = size_of(MPI_COMM_WORLD);
  if (tasks_are_independent() && ranks > 1) {
    throw InputError("{} is set, but the launcher joined {} tasks into one MPI job; unset it, or use 'srun --mpi=none'",
                     independence_variable, ranks);
  }
  if (!tasks_are_independent() && ranks == 1 && tasks > 1) {
    throw InputError("the launcher started {} separate runs of one rank; {}. If you want separate runs, set {}=1",
                     tasks, launchers_that_suit(), independence_variable);
  }
}

std::string mpi_library() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  std::string first_line(split(text.data(), '\n').front());
  std::ranges::replace(first_line, '\t', ' ');
  std::string name;
  for (const std::string_view word : split(split(first_line, ',').front(), ' ')) {
    if (!word.empty() && word != "Version:") name += fmt::format("{}{}", name.empty() ? "" : " ", word);
  }
  return name;
}

}  // namespace steadfast
