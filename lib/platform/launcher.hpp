#pragma once

#include <mpi.h>

#include <filesystem>
#include <optional>
#include <string>

#ifdef __APPLE__
extern char** environ;  // which its unistd.h does not declare
#endif

// How this process was started, and the start of MPI under that launcher. One that does not suit the program's MPI
// starts each task as a job of one rank, and MPI reports no error.
namespace steadfast {

/// The rank that mpirun, srun or the like gave this process; nothing if it was started directly.
std::optional<int> launcher_rank();

/// Whether the launcher says that it gave every rank this program, with the same arguments. Only Open MPI's tells.
bool all_ranks_have_this_command(const std::filesystem::path& program);

/// Whether this process has the variables of a step, which srun sets and sbatch does not.
bool is_in_slurm_step();

/// Starts MPI at this level of support for threads. Returns the number of tasks that the launcher started.
int start_mpi(int threads = MPI_THREAD_SINGLE);

/// Throws InputError, naming the launchers that suit, unless those tasks have become one job. If the user has declared
/// the tasks independent, it throws unless each is alone.
void require_one_job(int tasks);

/// The name and version of the MPI library, on one line. MPI need not have started.
std::string mpi_library();

}  // namespace steadfast
