#pragma once

#include <iosfwd>

#include "mesh/grid.hpp"

namespace steadfast {

/// Two-dimensional Plot3D text with a block count, in the fewest digits that read back exactly.
void write_plot3d(std::span<const Grid> blocks, std::ostream& out);

}  // namespace steadfast
