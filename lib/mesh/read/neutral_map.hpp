#pragma once

#include <string_view>
#include <vector>

#include "mesh/read/block.hpp"

namespace steadfast {

/// Replaces the conditions of the blocks by those in the bytes of a neutral map file. The map counts in three indices,
/// of which the one that the blocks lack is the span.
void apply_neutral_map(std::string_view bytes, std::vector<Block>& blocks);

}  // namespace steadfast
