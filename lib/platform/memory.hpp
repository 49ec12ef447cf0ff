#pragma once

#include <mpi.h>

#include <string>

namespace steadfast {

/// The bytes that all ranks together may still take: what their machines have free, within the limits of their
/// control groups and processes. Collective.
double free_memory(MPI_Comm comm);

/// The same for a process that runs without MPI.
double free_memory();

/// What the limits of this process's control groups, of version 1 or 2, leave free. `root` holds /proc and /sys.
double free_in_control_groups(const std::string& root = "");

}  // namespace steadfast
