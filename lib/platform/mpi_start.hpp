#pragma once

#include <mpi.h>

#include <string>

// A launcher that does not suit the program's MPI starts each task as a job of one rank, and MPI reports no error.
namespace steadfast {

/// Starts MPI at this level of support for threads. Returns the number of tasks that the launcher started.
int start_mpi(int threads = MPI_THREAD_SINGLE);

/// Throws InputError, naming the launchers that suit, unless those tasks have become one job. If the user has declared
/// the tasks independent, it throws unless each is alone.
void require_one_job(int tasks);

/// The name and version of the MPI library, on one line. MPI need not have started.
std::string mpi_library();

}  // namespace steadfast
