#include "platform/launcher.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <fstream>

#include "core/collective.hpp"
#include "core/error.hpp"
#include "core/text.hpp"

namespace steadfast {
namespace {

/// The shell of `srun --pty` is the first task of a step, but what the user types there runs alone.
bool is_on_slurm_terminal() {
  return std::getenv("SLURM_PTY_PORT") != nullptr && (isatty(STDIN_FILENO) != 0 || isatty(STDERR_FILENO) != 0);
}

/// A batch job that was submitted from a step inherits the variables of that step. Slurm renames its script.
bool is_in_batch_script() {
  const char* task = std::getenv("SLURM_TASK_PID");
  std::string command;
  if (task != nullptr) std::getline(std::ifstream(std::string("/proc/") + task + "/cmdline"), command);
  return command.find("/slurm_script") != std::string::npos;
}

/// How many processes the launcher started together; 1 if this one was started directly.
int launcher_tasks() {
  // An mpirun comes first, since it may itself use srun to reach the nodes.
  for (const char* variable : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MPI_LOCALNRANKS"}) {
    if (const char* tasks = std::getenv(variable)) return std::atoi(tasks);
  }
  const char* tasks = std::getenv("SLURM_STEP_NUM_TASKS");
  if (tasks == nullptr || !is_in_slurm_step() || is_on_slurm_terminal() || is_in_batch_script()) return 1;
  return std::atoi(tasks);
}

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

void set_default(const char* variable, const char* value) { setenv(variable, value, 0); }

/// Spares a process that was started directly Open MPI's search for networks and devices.
void shorten_mpi_start() {
  const std::string mpi = mpi_library();
  if (launcher_rank() || !mpi.starts_with("Open MPI")) return;
  set_default("HWLOC_PLUGINS_PATH", "");
  set_default("HWLOC_COMPONENTS", "-pci,-gl,-opencl,-linuxio,-x86");
  set_default("OMPI_MCA_pml", "ob1");
  set_default("OMPI_MCA_btl", "self");
  // The rest depends on the components of one release.
  if (!mpi.starts_with("Open MPI v4.1.")) return;
  set_default("OMPI_MCA_ess_singleton_isolated", "1");
  // Isolated processes all have one name, so those that run side by side would remove each other's directory.
  set_default("OMPI_MCA_orte_create_session_dirs", "0");
  // Each component is a library to load. These are of no use to a lone process, and need not exist.
  set_default("OMPI_MCA_coll", "^adapt,han,hcoll,inter,monitoring,sm,sync,tuned");
  set_default("OMPI_MCA_errmgr", "^default_hnp,default_orted,default_tool");
  set_default("OMPI_MCA_mpool", "^hugepage");
  set_default("OMPI_MCA_op", "^avx");
  set_default("OMPI_MCA_osc", "^monitoring,pt2pt,rdma,ucx");
  set_default("OMPI_MCA_rcache", "^grdma");
  set_default("OMPI_MCA_reachable", "^netlink");
  set_default("OMPI_MCA_schizo", "^flux,jsm");
  set_default("OMPI_MCA_shmem", "^posix,sysv");
  set_default("OMPI_MCA_state", "^hnp,novm,orted,tool");
}

bool has_started = false;

/// An MPICH that was built without PMIx calls exit from MPI_Init if the launcher offers that interface.
void explain_early_exit() {
  if (has_started) return;
  constexpr int bad_input = 2;
  fmt::print(stderr, "steadfast: error: MPI cannot start under this launcher; {}\n", launchers_that_suit());
  std::_Exit(bad_input);
}

}  // namespace

std::optional<int> launcher_rank() {
  for (const char* variable : {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK", "PMI_ID", "ALPS_APP_PE"}) {
    if (const char* rank = std::getenv(variable)) return std::atoi(rank);
  }
  const char* rank = std::getenv("SLURM_PROCID");
  if (rank != nullptr && is_in_slurm_step()) return std::atoi(rank);
  return std::nullopt;
}

bool all_ranks_have_this_command(const std::filesystem::path& program) {
  const char* launched = std::getenv("OMPI_COMMAND");
  const char* commands = std::getenv("OMPI_NUM_APP_CTX");
  return launched != nullptr && commands != nullptr && std::string_view(commands) == "1" &&
         std::filesystem::path(launched).filename() == program.filename();
}

bool is_in_slurm_step() { return std::getenv("SLURM_STEP_ID") != nullptr; }

int start_mpi(int threads) {
  const int tasks = launcher_tasks();
  const bool offers_pmix = std::getenv("PMIX_RANK") != nullptr;
  if (is_open_mpi && !offers_pmix) hide_step_from_open_mpi(tasks == 1 || tasks_are_independent());
  if (!is_open_mpi && !launcher_rank()) remove_stale_mpich_memory();
  shorten_mpi_start();
  if (!is_open_mpi && offers_pmix) std::atexit(explain_early_exit);
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, threads, &provided);
  has_started = true;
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
