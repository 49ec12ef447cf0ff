#pragma once

#include <array>
#include <optional>
#include <vector>

#include "mesh/domain.hpp"

namespace steadfast {

/// The nodes that a coarser grid keeps, along i and along j.
using KeptNodes = std::array<std::vector<int>, 2>;

/// About every other node. The ends of all segments are kept; a stretch with an odd number of cells gets one single
/// or triple cell in its middle, so the choice does not depend on the direction of an index, and cuts still match.
KeptNodes every_other_node(const Domain& domain);

/// The domain on the kept nodes, or nothing if a cell of it would be folded.
std::optional<Domain> subset(const Domain& domain, const KeptNodes& kept);

/// The domain on every other node. Throws InputError where there is none.
Domain coarsened(const Domain& domain);

}  // namespace steadfast
