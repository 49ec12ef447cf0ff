#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <set>
#include <vector>

#include "mesh/domain.hpp"

namespace steadfast {

/// The nodes of a block that a coarser grid keeps, along i and along j.
using KeptNodes = std::array<std::vector<int>, 2>;

/// For each block, some of its nodes along i and along j.
using BreakPoints = std::vector<std::array<std::set<int>, 2>>;

/// The nodes at which a condition changes, with any `breaks` besides, and their images through the connections.
BreakPoints break_points(const Domain& domain, BreakPoints breaks = {});

/// Every node of each block.
std::vector<KeptNodes> all_nodes(const Domain& domain);

/// About every other node of each block. The ends of all segments are kept, and with them the grid lines that start
/// there, through every block that they cross. A stretch with an odd number of cells gets one single or triple cell in
/// its middle, so the choice does not depend on the direction of an index, and connections still match.
std::vector<KeptNodes> every_other_node(const Domain& domain);

/// Moves the segments to a new grid. `places` has the old index of each new node, by block and by axis.
void renumber_segments(std::vector<Segment>& segments, const auto& places) {
  const auto renumbered = [&](int block, Side side, int node) {
    const auto& nodes = places[block][axis_along(side)];
    return static_cast<int>(std::lower_bound(nodes.begin(), nodes.end(), node) - nodes.begin());
  };
  for (Segment& segment : segments) {
    segment.begin = renumbered(segment.block, segment.side, segment.begin);
    segment.end = renumbered(segment.block, segment.side, segment.end);
    segment.link.begin = renumbered(segment.link.block, segment.link.side, segment.link.begin);
  }
}

/// The domain on the kept nodes, or nothing if a cell of it would be folded, or alone between two boundaries.
std::optional<Domain> subset(const Domain& domain, const std::vector<KeptNodes>& kept);

/// The domain on every other node. Throws InputError where there is none.
Domain coarsened(const Domain& domain);

}  // namespace steadfast
