#pragma once

#include "mesh/grid.hpp"

namespace steadfast {

/// 1 where i, j are right-handed in most cells, else -1.
int handedness_of(const Grid& grid);

/// Refuses a coordinate that is not a number, and a folded or collapsed cell.
/// A cell may have one reflex corner, as those at a trailing edge often do.
void check_cells(const Grid& grid);

/// As `check_cells`, and refuses a grid under 3x3 nodes.
void check_grid(const Grid& grid);

}  // namespace steadfast
