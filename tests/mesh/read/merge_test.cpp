#include <random>

#include "mesh/grid_files.hpp"
#include "mesh/read/readers.hpp"
#include "mesh/sample_grids.hpp"
#include "physics/boundary/conditions.hpp"

namespace steadfast::sample {
namespace {

/// Each part is its first and last i, then its first and last j.
std::vector<Block> blocks_of(const Grid& grid, const std::vector<std::array<int, 4>>& parts) {
  std::vector<Block> blocks;
  blocks.reserve(parts.size());
  for (const auto& [a, b, c, d] : parts) blocks.push_back({part_of(grid, a, b, c, d), 2, {}});
  return blocks;
}

std::vector<Block> after_merging(std::vector<Block> blocks) {
  std::vector<std::string> notes;
  merge_blocks(blocks, notes);
  return blocks;
}

Block merged(const std::vector<Block>& blocks) { return after_merging(blocks).front(); }

/// The blocks in any order and orientation give the grid back, indexed as the first of them is.
void expect_to_merge(const Grid& grid, const std::vector<std::array<int, 4>>& parts) {
  std::mt19937 random(5);
  for (int trial = 0; trial < 40; ++trial) {
    auto blocks = blocks_of(grid, parts);
    std::ranges::shuffle(blocks, random);
    for (Block& block : blocks)
      block.grid = reindexed(block.grid, &block == blocks.data() ? trial % 8 : static_cast<int>(random() % 8));
    ASSERT_TRUE(identical(merged(blocks).grid, reindexed(grid, trial % 8))) << trial;
  }
}

TEST(Merge, APinwheelOfBlocksIsOneRectangle) {
  expect_to_merge(box(10, 8), {{0, 6, 0, 2}, {6, 9, 0, 5}, {3, 9, 5, 7}, {0, 3, 2, 7}, {3, 6, 2, 5}});
}

TEST(Merge, BlocksAreNotJoinedAcrossTheWakeCut) {
  const Grid grid = c_grid(12, 4, 6);
  expect_to_merge(grid, {{0, 4, 0, 5}, {4, 20, 0, 5}, {20, 24, 0, 5}});
  expect_to_merge(grid, {{0, 12, 0, 2}, {12, 24, 0, 2}, {0, 7, 2, 5}, {7, 24, 2, 5}});
}

TEST(Merge, ARingOfBlocksIsAnOGrid) {
  const Grid grid = o_grid(25, 6);
  expect_to_merge(grid, {{0, 24, 0, 2}, {0, 24, 2, 5}});
  const Domain domain = load(merged(blocks_of(grid, {{8, 16, 0, 5}, {0, 8, 0, 5}, {16, 24, 0, 5}})).grid);
  EXPECT_EQ(domain.blocks[0].cells(), grid.cells());
  EXPECT_EQ(domain.segments.at(0).condition, Conditions::choose<Connection>());
}

TEST(Merge, BlocksThatMakeNoRectangleOrHaveAWallBetweenThemAreKept) {
  const Grid grid = box(10, 8);
  EXPECT_EQ(after_merging(blocks_of(grid, {{0, 4, 3, 7}, {4, 9, 0, 7}})).size(), 2);
  EXPECT_EQ(after_merging(blocks_of(grid, {{0, 5, 0, 7}, {4, 9, 0, 7}})).size(), 2);

  auto plate = blocks_of(grid, {{0, 9, 0, 3}, {0, 9, 3, 7}});
  plate[0].conditions.push_back({Side::jmax, 3, 6, "wall", Conditions::choose<Wall>()});
  EXPECT_EQ(after_merging(plate).size(), 2);
}

}  // namespace
}  // namespace steadfast::sample
