#pragma once

#include <string>
#include <vector>

#include "mesh/read/block.hpp"

namespace steadfast {

/// Joins blocks that meet node to node, each in any orientation, into one whose indices run as the first block's do.
/// Their conditions come along. Refuses blocks that do not form a rectangle of cells.
Block merge_blocks(std::vector<Block> blocks, std::vector<std::string>& notes);

}  // namespace steadfast
