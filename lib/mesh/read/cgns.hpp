#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

#include "mesh/read/block.hpp"

namespace steadfast {

/// Whether the bytes begin as an ADF or an HDF5 file does.
bool is_cgns(std::string_view bytes);

/// The zones of the first base that has any, in the order of the file, with their stored conditions.
std::vector<Block> read_cgns(const std::filesystem::path& file);

}  // namespace steadfast
