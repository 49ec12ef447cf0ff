#pragma once

#include <string>
#include <vector>

#include "mesh/conditions/side_text.hpp"
#include "mesh/read/block.hpp"

namespace steadfast {

/// A box of nodes in the three indices of a file, counted from 1, from either corner to the opposite one.
struct NodeBox {
  BlockSize first{1, 1, 1};
  BlockSize last{1, 1, 1};
};

/// The condition that a name in a neutral map file stands for, or a type of CGNS; nothing if we have none like it.
std::optional<Condition> condition_in_map(std::string_view name);
std::optional<Condition> condition_in_cgns(std::string_view type);

/// Gives a block `condition` on the nodes `box`, with the file's index `span` left out. One on a span face is ignored.
void store_condition(Block& block, int span, const NodeBox& box, StoredCondition condition);

/// What the stored conditions say of a whole side. Like neighbours are joined.
SideConditions stored_side(const std::vector<StoredCondition>& conditions, const Segment& side,
                           const FlowSettings& flow);

}  // namespace steadfast
