#pragma once

#include "mesh/outline.hpp"

namespace steadfast {

// Blocks must meet node to node. These throw InputError, with the blocks and the place, where they do not.

/// Refuses a slit between faces that have no condition: a gap, or a patched interface. `bare` holds those faces.
void refuse_gaps(std::span<const Grid> blocks, const std::vector<Loop>& loops, const std::vector<Segment>& bare);

/// Refuses a side that lies inside the grid.
void refuse_overlaps(std::span<const Grid> blocks, const std::vector<Loop>& loops);

/// Refuses a block that no chain of coincident faces joins to the first.
void refuse_islands(std::span<const Grid> blocks, const std::vector<Loop>& loops,
                    const std::vector<Segment>& coincident);

}  // namespace steadfast
