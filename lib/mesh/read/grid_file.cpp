#include "mesh/read/grid_file.hpp"

#include <fstream>

#include "core/error.hpp"
#include "mesh/read/plot3d.hpp"

namespace steadfast {

std::vector<Block> read_blocks(const std::filesystem::path& file) {
  std::error_code error;
  const auto size = std::filesystem::file_size(file, error);
  if (error) throw InputError("cannot be read: {}", error.message());
  std::string bytes(size, '\0');
  if (!std::ifstream(file, std::ios::binary).read(bytes.data(), std::ssize(bytes))) throw InputError("cannot be read");
  std::vector<Block> blocks;
  for (const FileBlock& block : parse_plot3d_text(bytes)) blocks.push_back(flatten(block));
  if (blocks.size() > 1) throw InputError("the grid has {} blocks", blocks.size());
  return blocks;
}

}  // namespace steadfast
