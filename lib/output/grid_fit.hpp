#pragma once

#include <mpi.h>

#include <array>
#include <optional>
#include <vector>

#include "discrete/results.hpp"

namespace steadfast {

/// The nodes of a grid's four sides, in the order of `all_sides`.
using SideCurves = std::array<std::vector<Point>, 4>;

/// The outline of the whole grid, from each rank's part. Collective.
SideCurves side_curves_of(MPI_Comm comm, const FlowField& field);

/// The first side on which two grids part by more than 5% of its extent. Points at equal fractions of arc length are
/// compared, so the number of nodes and their clustering do not matter.
std::optional<Side> first_different_side(const SideCurves& a, const SideCurves& b);

}  // namespace steadfast
