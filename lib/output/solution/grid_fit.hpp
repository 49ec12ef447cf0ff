#pragma once

#include <mpi.h>

#include <array>
#include <optional>
#include <vector>

#include "discrete/results.hpp"

namespace steadfast {

/// The nodes of a block's four sides, in the order of `all_sides`.
using SideCurves = std::array<std::vector<Point>, 4>;

/// The outline of a whole block, from each rank's parts. Collective.
SideCurves side_curves_of(MPI_Comm comm, const FlowField& field, int block);

/// The first side on which two grids part by more than 5% of its extent, or of `least_extent` if that is more. Points
/// at equal fractions of arc length are compared, so the number of nodes and their clustering do not matter.
std::optional<Side> first_different_side(const SideCurves& a, const SideCurves& b, double least_extent = 0);

}  // namespace steadfast
