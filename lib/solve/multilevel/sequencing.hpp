#pragma once

#include "solve/continuation/path.hpp"
#include "solve/methods/methods.hpp"

namespace steadfast {

/// Mesh sequencing: spends the transient on the coarser grids, and then solves the finest with `finest`. A start is
/// made from the uniform stream. The angle that gives `flow.lift` is left on every grid.
std::optional<Ending> solve_cold(Hierarchy& grids, const Corrector& finest, Observer& observer);

/// For a state of the finest grid whose shocks or fronts of transition have far to go. They move by less than a cell in
/// a step, so the state is taken down to a coarse grid that still resolves them, and brought back. Returns an ending
/// only if the observer asked for one.
std::optional<Ending> move_fronts_on_coarse_grids(Hierarchy& grids, Observer& observer);

/// Collective.
bool is_supersonic_anywhere(const Problem& problem);

}  // namespace steadfast
