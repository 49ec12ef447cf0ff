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

inline std::size_t nodes_in(const BlockSize& size) { return static_cast<std::size_t>(size[0]) * size[1] * size[2]; }

std::optional<Plot3dHeader> read_header(std::span<const int> integers, bool counted, int dimensions);

/// Every reading: with and without a block count, in two and in three dimensions.
std::vector<Plot3dHeader> possible_headers(std::span<const int> integers);

void require_within_limit(std::int64_t nodes);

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

}  // namespace steadfast
