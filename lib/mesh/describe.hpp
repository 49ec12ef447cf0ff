#pragma once

#include <string>
#include <vector>

#include "mesh/domain.hpp"

namespace steadfast {

/// A line for each side: "jmin: cut 1:25 to jmin 113:89, wall 25:89, cut 89:113 to jmin 25:1".
/// Without `interfaces` it leaves out the ranges that join two blocks, and the sides that have no other.
std::vector<std::string> describe(const Domain& domain, bool interfaces = true);

/// "113x33 nodes", or "63957 cells in 19 blocks".
std::string size_text(const Domain& domain);

/// The condition of a range in a word, such as "wall", "cut", "interface" or "periodic".
std::string_view kind_of(const Segment& segment);

/// A line for each side that is not all interface: "imin runs from (0, 0) to (0, 1), on the left".
std::vector<std::string> locate_sides(const Domain& domain);

/// Refuses a coordinate that is not a number, and a folded or collapsed cell.
/// A cell may have one reflex corner, as those at a trailing edge often do.
void check_cells(const Grid& grid);

/// The indices of the cells that it would refuse.
std::vector<std::array<int, 2>> folded_cells(const Grid& grid);

/// Lines on the grid's size, areas, aspect ratio, skewness, stretching, wall spacing and far-field distance, each with
/// its worst cell, counted from 1.
std::vector<std::string> quality_report(const Domain& domain);

}  // namespace steadfast
