#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

#include "mesh/read/block.hpp"

namespace steadfast {

/// The blocks of a Plot3D or CGNS file, which is recognised by its content.
std::vector<Block> read_grid_file(const std::filesystem::path& file);

/// The blocks in the bytes of a Plot3D file of any form.
std::vector<Block> parse_plot3d(std::string_view bytes);

}  // namespace steadfast
