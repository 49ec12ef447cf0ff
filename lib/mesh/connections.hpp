#pragma once

#include <vector>

#include "mesh/boundary.hpp"

namespace steadfast {

/// The seams and cuts of a grid: the ranges of its boundary that coincide, ordered by side and along it.
/// Faces that lie in `closed`, and their partners, are left out.
std::vector<Segment> find_connections(const Grid& grid, const std::vector<Segment>& closed = {});

/// Gives each periodic segment its link to the one that is a translated copy of it.
void pair_periodic(const Grid& grid, std::vector<Segment>& periodic);

/// Makes connected nodes coincide exactly, or lie exactly one shift apart. Returns whether any moved.
bool snap_connections(Grid& grid, const std::vector<Segment>& segments);

}  // namespace steadfast
