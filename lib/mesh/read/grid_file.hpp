#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "mesh/read/block.hpp"

namespace steadfast {

/// The blocks of a grid file, which is recognised by its content.
std::vector<Block> read_blocks(const std::filesystem::path& file);

}  // namespace steadfast
