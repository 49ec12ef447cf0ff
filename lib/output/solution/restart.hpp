#pragma once

#include <mpi.h>

#include <filesystem>

#include "config/case.hpp"
#include "discrete/results.hpp"

namespace steadfast {

/// A state to start from, and the flow that it was solved for.
struct Restart {
  FlowField field;
  FlowSettings flow;
};

/// Reads a solution file onto the grid and the parts of `target`, interpolating along the grid lines if the file's grid
/// is finer or coarser. Each rank reads only the cells round its parts. Collective. Throws InputError, with the reason,
/// for a file that is not a solution, is newer than this program, or whose grid has another outline.
Restart read_restart(MPI_Comm comm, const std::filesystem::path& path, FlowField target);

/// The same for a solution in memory, whose field is a `whole_field`.
Restart fitted_restart(MPI_Comm comm, const Restart& whole, FlowField target);

}  // namespace steadfast
