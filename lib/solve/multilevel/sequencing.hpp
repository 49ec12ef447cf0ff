#pragma once

#include "solve/methods/methods.hpp"

namespace steadfast {

/// Mesh sequencing: spends the transient on the coarser grids, and leaves its result as the finest grid's state.
/// Returns an ending only if the observer asked for one.
std::optional<Ending> solve_coarse_grids(Hierarchy& grids, Observer& observer);

/// The same from the finest grid's state, for shocks or fronts of transition that have far to go. They move by less
/// than a cell in a step, so the state is taken down to a coarse grid that still resolves them.
std::optional<Ending> move_fronts_on_coarse_grids(Hierarchy& grids, Observer& observer);

/// Collective.
bool is_supersonic_anywhere(const Problem& problem);

}  // namespace steadfast
