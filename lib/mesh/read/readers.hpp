#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "mesh/read/block.hpp"

namespace steadfast {

/// The blocks of a Plot3D or CGNS file, which is recognised by its content and may be gzipped. A large file is put
/// to `admit` as soon as its header is known.
std::vector<Block> read_grid_file(const std::filesystem::path& file, const SizeCheck& admit = admit_any);

/// The blocks in the bytes of a Plot3D file of any form.
std::vector<Block> parse_plot3d(std::string_view bytes);

/// Plot3D files do not say which form they have. These find the one whose header accounts for the file's length.
std::vector<FileBlock> parse_plot3d_text(std::string_view text);
std::vector<FileBlock> parse_plot3d_binary(std::string_view bytes);

/// The most integers that a Plot3D header can have.
inline constexpr std::size_t max_header_length = 1 + 3 * max_blocks;

/// One way to read the integers that begin a Plot3D file.
struct Plot3dHeader {
  bool counted = false;  ///< begins with the number of blocks
  int dimensions = 2;
  std::vector<BlockSize> sizes;
  std::int64_t nodes = 0;  ///< of all blocks; saturates far above the limit

  std::size_t length() const { return (counted ? 1 : 0) + dimensions * sizes.size(); }
};

/// The headers that the start of a file may hold.
std::vector<Plot3dHeader> headers_of_text(std::string_view start);
std::vector<Plot3dHeader> headers_of_binary(std::string_view start);

/// The zones of the first base that has any, with their stored conditions. They are sorted by name, as the CGNS library
/// numbers them.
std::vector<Block> read_cgns(const std::filesystem::path& file, const SizeCheck& admit = admit_any);

/// Replaces the conditions of the blocks by those in the bytes of a neutral map file. The map counts in three indices,
/// of which the one that the blocks lack is the span.
void apply_neutral_map(std::string_view bytes, std::vector<Block>& blocks);

/// Joins blocks that meet node to node, each in any orientation, into one whose indices run as the first block's do.
/// Their conditions come along. Blocks that do not form a rectangle of cells stay as they are. None may be folded.
void merge_blocks(std::vector<Block>& blocks, std::vector<std::string>& notes);

}  // namespace steadfast
