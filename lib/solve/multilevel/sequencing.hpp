#pragma once

#include "solve/methods/methods.hpp"
#include "solve/outcome.hpp"

namespace steadfast {

/// Mesh sequencing: spends the transient on the coarser grids, and leaves its result as the finest grid's state.
/// Returns an ending only if the observer asked for one.
std::optional<Ending> solve_coarse_grids(Hierarchy& grids, const MethodEntry& method, Observer& observer);

}  // namespace steadfast
