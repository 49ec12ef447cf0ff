#pragma once

#include "mesh/domain.hpp"

namespace steadfast {

/// Refuses a coordinate that is not a number, and a folded or collapsed cell.
/// A cell may have one reflex corner, as those at a trailing edge often do.
void check_cells(const Grid& grid);

/// Lines on the grid's size, areas, aspect ratio, skewness, stretching, wall spacing and far-field distance, each with
/// its worst cell, counted from 1.
std::vector<std::string> quality_report(const Domain& domain);

}  // namespace steadfast
