#pragma once

#include <filesystem>
#include <optional>

#ifdef __APPLE__
extern char** environ;  // which its unistd.h does not declare
#endif

// What the environment says of how this process was started.
namespace steadfast {

/// The rank that mpirun, srun or the like gave this process; nothing if it was started directly.
std::optional<int> launcher_rank();

/// Whether the launcher says that it gave every rank this program, with the same arguments. Only Open MPI's tells.
bool all_ranks_have_this_command(const std::filesystem::path& program);

/// How many processes that launcher started together; 1 if this one was started directly.
int launcher_tasks();

/// Whether this process has the variables of a step, which srun sets and sbatch does not.
bool is_in_slurm_step();

}  // namespace steadfast
