#pragma once

#include <string>
#include <vector>

#include "mesh/read/block.hpp"
#include "mesh/side_text.hpp"

namespace steadfast {

/// A box of nodes in the three indices of a file, counted from 1, from either corner to the opposite one.
struct NodeBox {
  BlockSize first{1, 1, 1};
  BlockSize last{1, 1, 1};
};

/// Gives a block `condition` on the nodes `box`, with the file's index `span` left out. One on a span face is ignored.
void store_condition(Block& block, int span, const NodeBox& box, StoredCondition condition);

/// What the stored conditions say of a side of so many faces. Like neighbours are joined.
SideConditions stored_side(const std::vector<StoredCondition>& conditions, Side side, int faces,
                           std::vector<std::string>& notes);

}  // namespace steadfast
