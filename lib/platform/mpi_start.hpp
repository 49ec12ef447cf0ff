#pragma once

#include <string>

// A launcher that does not suit the program's MPI starts each task as a job of one rank, and MPI reports no error.
namespace steadfast {

/// Calls MPI_Init. Returns the number of tasks that the launcher started.
int start_mpi();

/// Throws InputError, naming the launchers that suit, unless those tasks have become one job. If the user has declared
/// the tasks independent, it throws unless each is alone.
void require_one_job(int tasks);

/// The name and version of the MPI library, on one line. MPI need not have started.
std::string mpi_library();

}  // namespace steadfast
