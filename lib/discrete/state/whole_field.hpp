#pragma once

#include <mpi.h>

#include "discrete/results.hpp"

namespace steadfast {

/// The nodes and the variables of all ranks' parts, on every rank, as one part for each block. Collective.
FlowField whole_field(MPI_Comm comm, const FlowField& field);

}  // namespace steadfast
