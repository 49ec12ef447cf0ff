#pragma once

#include "mesh/outline.hpp"

namespace steadfast {

/// The ranges that may have been meant as interfaces.
struct Unclaimed {
  std::vector<Segment> bare;               ///< they have no condition
  std::vector<Segment> beside_interfaces;  ///< they have one that was given for whatever is left of their side
};

/// Throws InputError, with the blocks and the place, where blocks do not meet node to node: for a gap, a patched
/// interface, an overlap, or a block that no chain of `coincident` faces joins to the first.
void refuse_misfits(std::span<const Grid> blocks, const std::vector<Loop>& loops, const Unclaimed& unclaimed,
                    const std::vector<Segment>& coincident);

}  // namespace steadfast
