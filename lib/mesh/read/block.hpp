#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "mesh/boundary.hpp"

namespace steadfast {

/// Limits on what is read. They keep every index within an int.
inline constexpr std::int64_t max_file_nodes = 200'000'000;
inline constexpr int max_blocks = 10'000;

/// Nodes along the three indices of a file. A two-dimensional block has one along the third.
using BlockSize = std::array<int, 3>;

std::string wording_of(const BlockSize& size);

/// A block as a file stores it, with the first index running fastest.
struct FileBlock {
  BlockSize size{1, 1, 1};
  std::array<std::vector<double>, 3> coordinates;  ///< z is empty where the file has none
};

/// A block in the plane, with the conditions that its file or a map gives it.
struct Block {
  Grid grid;
  int span = 2;                     ///< the index of the file that was left out
  std::vector<Segment> conditions;  ///< a `connection` here is periodic unless its faces coincide with others
};

/// Drops the span of a block of one or two planes that lie in x-y or x-z. Refuses any other.
Block flatten(const FileBlock& block);

}  // namespace steadfast
