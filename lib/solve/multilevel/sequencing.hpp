#pragma once

#include "solve/methods/methods.hpp"

namespace steadfast {

/// Solves the grid of a site, as `Driver::converge` does or by a search round it.
using GridSolver = std::optional<Ending>(const Site& site, Stepper& stepper, Driver& driver, const Target& target);

/// Mesh sequencing: spends the transient on the coarser grids, and leaves its result as the finest grid's state.
/// Returns an ending only if the observer asked for one.
std::optional<Ending> solve_coarse_grids(Hierarchy& grids, GridSolver& solve, Observer& observer);

}  // namespace steadfast
