#pragma once

#include "mesh/conditions/side_text.hpp"
#include "mesh/read/block.hpp"

namespace steadfast {

/// Such as "block 1 is zone 'flap', block 2 is zone 'wing'".
std::string names_of_zones(const std::vector<Block>& blocks);

/// Puts the conditions of the keys boundary.N.side in place of those stored for the same sides, so that they come along
/// if the blocks are merged. No block may be folded.
void apply_block_keys(const Case& setup, std::vector<Block>& blocks);

/// The conditions that boundary.side gives a whole side of `block`. Throws InputError if they are given for a grid of
/// several blocks, or for a side that a key of a block has set.
SideConditions conditions_of_grid_key(const Case& setup, const Segment& side, const Block& block);

}  // namespace steadfast
