#pragma once

#include <string_view>
#include <vector>

#include "mesh/read/block.hpp"

namespace steadfast {

/// Plot3D files do not say which form they have. These find the one whose header accounts for the file's length.
std::vector<FileBlock> parse_plot3d_text(std::string_view text);
std::vector<FileBlock> parse_plot3d_binary(std::string_view bytes);

}  // namespace steadfast
