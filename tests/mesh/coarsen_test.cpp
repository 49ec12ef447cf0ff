#include "mesh/coarsen.hpp"

#include "mesh/describe.hpp"
#include "mesh/grid_files.hpp"
#include "mesh/sample_grids.hpp"
#include "physics/boundary/conditions.hpp"

namespace steadfast::sample {
namespace {

const SideTexts walls{"wall", "wall", "wall", "wall"};

TEST(Coarsening, TakesEveryOtherNodeOfAnEvenGrid) {
  const Domain fine = load(c_grid(16, 6, 9, 0.002));
  const Domain coarse = coarsened(fine);
  EXPECT_TRUE(identical(coarse.blocks[0], grid_of(17, 5, [&](int i, int j) { return fine.blocks[0](2 * i, 2 * j); })));
  EXPECT_EQ(describe(coarse)[2], "jmin: cut 1:4 to jmin 17:14, wall 4:14, cut 14:17 to jmin 4:1");
}

TEST(Coarsening, HalvesAnySizeAndFromEitherEndAlike) {
  for (int cells = 4; cells < 40; ++cells) {
    const std::vector<int> kept = every_other_node(load(box(cells + 1, 5), walls))[0][0];
    EXPECT_NEAR(kept.size() - 1, cells / 2.0, 0.5);
    for (std::size_t k = 0; k < kept.size(); ++k) EXPECT_EQ(kept[k], cells - kept[kept.size() - 1 - k]) << cells;
  }
}

TEST(Coarsening, KeepsTheNodeAtWhichAConditionChanges) {
  const Domain coarse = coarsened(load(box(13, 5), {"inflow", "outflow", "symmetry 1:6, wall 6:13", "farfield"}));
  const auto wall = std::ranges::find(coarse.segments, Conditions::choose<Wall>(), &Segment::condition);
  ASSERT_NE(wall, coarse.segments.end());
  EXPECT_EQ(node_on(coarse.blocks[0], Side::jmin, wall->begin).x, 2.5);
}

void expect_matching_connections(const Domain& domain) {
  ASSERT_TRUE(consistent(domain.blocks, domain.segments));
  for (const Segment& s : domain.segments) {
    for (int k = 0; k <= s.end - s.begin && s.is_connection(); ++k) {
      const int there = s.link.begin + (s.link.reversed ? s.end - s.begin - k : k);
      const Point image = node_on(domain.blocks[s.link.block], s.link.side, there) + s.link.shift;
      EXPECT_LT(length(domain.node(s, s.begin + k) - image), 1e-14);
    }
  }
}

TEST(Coarsening, KeepsCutsOfOddLengthMatchedInAnyIndexOrder) {
  for (int way = 0; way < 8; ++way) {
    for (const int wake : {5, 7, 9}) {
      expect_matching_connections(coarsened(coarsened(load(reindexed(c_grid(24, wake, 10, 0.001), way)))));
    }
  }
}

TEST(Coarsening, KeepsPeriodicRangesMatchedWhereAnotherSideBreaksThem) {
  const SideTexts sides{"inflow", "outflow", "periodic 1:8, wall 8:16", "wall 1:5, periodic 5:12, wall 12:16"};
  expect_matching_connections(coarsened(load(box(16, 6), sides)));
}

TEST(Coarsening, KeepsTheInterfacesOfTurnedBlocksMatchedWhereSizesDoNotHalve) {
  for (int seed = 0; seed < 20; ++seed) {
    std::mt19937 random(seed);
    const Domain fine = load_unmerged(shuffled(cut_up(c_grid(24, 7, 14, 0.0001), 5, random), random));
    const Domain coarse = coarsened(fine);
    expect_matching_connections(coarse);
    EXPECT_LT(count_of(cells_of(coarse.blocks)), 0.5 * count_of(cells_of(fine.blocks)));
  }
}

TEST(Coarsening, RefusesAGridThatIsTooSmall) { EXPECT_REFUSED(coarsened(load(box(9, 3), walls)), "9x3"); }

TEST(Coarsening, GivesNoGridWhoseCellsWouldFold) {
  const Domain ring = load(o_grid(33, 5));
  EXPECT_TRUE(subset(ring, {KeptNodes{{{0, 8, 16, 24, 32}, {0, 2, 4}}}}));
  EXPECT_FALSE(subset(ring, {KeptNodes{{{0, 24, 32}, {0, 2, 4}}}}));
}

}  // namespace
}  // namespace steadfast::sample
