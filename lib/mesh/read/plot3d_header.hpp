#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "mesh/read/block.hpp"

namespace steadfast {

/// The most integers that a header can have.
inline constexpr std::size_t max_header_length = 1 + 3 * max_blocks;

/// One way to read the integers that begin a Plot3D file.
struct Plot3dHeader {
  bool counted = false;  ///< begins with the number of blocks
  int dimensions = 2;
  std::vector<BlockSize> sizes;
  std::int64_t nodes = 0;  ///< of all blocks; saturates far above the limit

  std::size_t length() const { return (counted ? 1 : 0) + dimensions * sizes.size(); }
  std::string wording() const;
};

std::optional<Plot3dHeader> read_header(std::span<const int> integers, bool counted, int dimensions);

/// Every reading: with and without a block count, in two and in three dimensions.
std::vector<Plot3dHeader> possible_headers(std::span<const int> integers);

/// Tallies what may be a blanking array: 1 marks a field node, 2 a wall, 0 a hole and minus a block its fringe.
class Blanking {
 public:
  void add(double value);
  bool plausible() const { return all_flags_ && visible_ > 0; }
  void require_nothing_blanked() const;

 private:
  bool all_flags_ = true;
  std::int64_t visible_ = 0;
  std::int64_t holes_ = 0;
};

/// Reads the arrays that follow a header. A blanking array is as long as a third coordinate, so it is told from one by
/// its values: the result is empty if they are not flags.
template <class NextReal, class NextFlag>
std::optional<std::vector<FileBlock>> read_arrays(const Plot3dHeader& header, bool blanked, const NextReal& next_real,
                                                  const NextFlag& next_flag) {
  std::vector<FileBlock> blocks;
  Blanking blanking;
  for (const BlockSize& size : header.sizes) {
    FileBlock& block = blocks.emplace_back(FileBlock{size, {}});
    for (int c = 0; c < header.dimensions; ++c) {
      block.coordinates[c].resize(nodes_in(size));
      for (double& value : block.coordinates[c]) value = next_real();
    }
    for (std::size_t n = 0; blanked && n < nodes_in(size); ++n) blanking.add(next_flag());
  }
  if (blanked && !blanking.plausible()) return {};
  blanking.require_nothing_blanked();
  return blocks;
}

}  // namespace steadfast
