#pragma once

#include <array>
#include <optional>
#include <vector>

#include "mesh/domain.hpp"

namespace steadfast {

/// The nodes of a block that a coarser grid keeps, along i and along j.
using KeptNodes = std::array<std::vector<int>, 2>;

/// Every node of each block.
std::vector<KeptNodes> all_nodes(const Domain& domain);

/// About every other node of each block. The ends of all segments are kept, and with them the grid lines that start
/// there, through every block that they cross. A stretch with an odd number of cells gets one single or triple cell in
/// its middle, so the choice does not depend on the direction of an index, and connections still match.
std::vector<KeptNodes> every_other_node(const Domain& domain);

/// The domain on the kept nodes, or nothing if a cell of it would be folded, or alone between two boundaries.
std::optional<Domain> subset(const Domain& domain, const std::vector<KeptNodes>& kept);

/// The domain on every other node. Throws InputError where there is none.
Domain coarsened(const Domain& domain);

}  // namespace steadfast
