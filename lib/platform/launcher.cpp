#include "platform/launcher.hpp"

#include <unistd.h>

#include <cstdlib>
#include <fstream>
#include <string>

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

}  // namespace

std::optional<int> launcher_rank() {
  for (const char* variable : {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK", "PMI_ID", "ALPS_APP_PE"}) {
    if (const char* rank = std::getenv(variable)) return std::atoi(rank);
  }
  const char* rank = std::getenv("SLURM_PROCID");
  if (rank != nullptr && is_in_slurm_step()) return std::atoi(rank);
  return std::nullopt;
}

int launcher_tasks() {
  // An mpirun comes first, since it may itself use srun to reach the nodes.
  for (const char* variable : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MPI_LOCALNRANKS"}) {
    if (const char* tasks = std::getenv(variable)) return std::atoi(tasks);
  }
  const char* tasks = std::getenv("SLURM_STEP_NUM_TASKS");
  if (tasks == nullptr || !is_in_slurm_step() || is_on_slurm_terminal() || is_in_batch_script()) return 1;
  return std::atoi(tasks);
}

bool all_ranks_have_this_command(const std::filesystem::path& program) {
  const char* launched = std::getenv("OMPI_COMMAND");
  const char* commands = std::getenv("OMPI_NUM_APP_CTX");
  return launched != nullptr && commands != nullptr && std::string_view(commands) == "1" &&
         std::filesystem::path(launched).filename() == program.filename();
}

bool is_in_slurm_step() { return std::getenv("SLURM_STEP_ID") != nullptr; }

}  // namespace steadfast
