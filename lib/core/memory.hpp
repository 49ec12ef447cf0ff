#pragma once

#include <mpi.h>

namespace steadfast {

/// The bytes that all ranks together may still take: what their machines have free, within the limits of their
/// control groups and processes. Collective.
double free_memory(MPI_Comm comm);

}  // namespace steadfast
