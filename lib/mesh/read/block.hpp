#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "mesh/boundary.hpp"

namespace steadfast {

/// Limits on what is read. They keep every index within an int.
inline constexpr std::int64_t max_file_nodes = 100'000'000;
inline constexpr int max_blocks = 20000;

/// Nodes along the three indices of a file. A two-dimensional block has one along the third.
using BlockSize = std::array<int, 3>;

inline std::size_t nodes_in(const BlockSize& size) { return static_cast<std::size_t>(size[0]) * size[1] * size[2]; }
std::string wording_of(const BlockSize& size);
void require_within_limit(std::int64_t nodes);
void require_few_enough_blocks(std::int64_t blocks);

/// Of the blocks in the plane, side by side.
Extent plane_nodes_of(const std::vector<BlockSize>& sizes);

/// A block as a file stores it, with the first index running fastest.
struct FileBlock {
  BlockSize size{1, 1, 1};
  std::array<std::vector<double>, 3> coordinates;  ///< z is empty where the file has none
};

/// The values of a condition, which only a CGNS file of our own records.
struct StoredValues {
  std::string wording;  ///< as in a case file, without a range: "wall speed=1"
  bool is_of_gas = true;
};

/// What a map, a CGNS file or a key of one block says of the faces [begin, end) of a side.
struct StoredCondition {
  Side side = Side::imin;
  int begin = 0;
  int end = 0;
  std::string name;                    ///< as the file words it
  std::optional<Condition> condition;  ///< unset if we have none like it; a `connection` may be periodic
  std::optional<StoredValues> values{};
  std::optional<Segment> given{};  ///< where the case has set it, in place of the file

  bool is_connection() const { return condition && (*condition)->is_connection; }
};

/// A block in the plane.
struct Block {
  Grid grid;
  int span = 2;  ///< the index of the file that was left out
  std::vector<StoredCondition> conditions{};
  bool is_revolved = false;               ///< a wedge about the x axis, or marked as axisymmetric; y is the radius
  std::string zone{};                     ///< its name in a CGNS file
  std::array<std::string, 4> defaults{};  ///< a generator's conditions, as a case file words them
};

std::vector<Grid> grids_of(const std::vector<Block>& blocks);

/// The indices of the file that become i and j.
inline std::array<int, 2> axes_without(int span) { return {span == 0 ? 1 : 0, span == 2 ? 1 : 2}; }

/// Drops the span of a block of one or two planes that lie in x-y or x-z, or make a thin wedge about x.
/// Refuses any other.
Block flatten(const FileBlock& block);

/// A box of nodes in the three indices of a file, counted from 1, from either corner to the opposite one.
struct NodeBox {
  BlockSize first{1, 1, 1};
  BlockSize last{1, 1, 1};
};

/// Gives a block `condition` on the nodes `box`, with the file's index `span` left out. One on a span face is ignored.
void store_condition(Block& block, int span, const NodeBox& box, StoredCondition condition);

}  // namespace steadfast
