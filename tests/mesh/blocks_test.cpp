#include "mesh/describe.hpp"
#include "mesh/grid_files.hpp"
#include "mesh/sample_grids.hpp"
#include "physics/boundary/conditions.hpp"

namespace steadfast::sample {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::HasSubstr;

int faces_under(const Domain& domain, Condition condition) {
  int faces = 0;
  for (const Segment& segment : domain.segments)
    faces += segment.condition == condition ? segment.end - segment.begin : 0;
  return faces;
}

Grid moved(Grid grid, Point shift) {
  for (Point& node : grid.nodes) node = node + shift;
  return grid;
}

TEST(Blocks, RoundABodyNeedNoConditionsHoweverTheyAreCutAndTurned) {
  for (int seed = 0; seed < 60; ++seed) {
    std::mt19937 random(seed);
    const Grid grid = seed % 2 == 0 ? o_grid(33, 8) : c_grid(16, 6, 8, 1e-4);
    const Domain domain = load_unmerged(shuffled(cut_up(grid, 2 + seed / 4, random), random));
    EXPECT_TRUE(consistent(domain.blocks, domain.segments)) << seed;
    for (const Condition condition : {Conditions::choose<Wall>(), Conditions::choose<FarField>()})
      EXPECT_EQ(faces_under(domain, condition), faces_under(load(grid), condition)) << seed;
  }
}

TEST(Blocks, EachHoleIsABodyOfItsOwn) {
  const Grid grid = box(16, 10);
  const Domain domain = load_blocks({part_of(grid, 0, 15, 0, 3), part_of(grid, 0, 15, 6, 9), part_of(grid, 0, 3, 3, 6),
                                     part_of(grid, 6, 9, 3, 6), part_of(grid, 12, 15, 3, 6)});
  EXPECT_EQ(faces_under(domain, Conditions::choose<Wall>()), 24);
  EXPECT_EQ(faces_under(domain, Conditions::choose<FarField>()), 48);
  for (const int body : {0, 1}) EXPECT_EQ(std::ranges::count(domain.segments, body, &Segment::body), 4);
}

TEST(Blocks, AWallGivenOnCoincidentFacesIsAWallOnBothSides) {
  const Grid grid = box(10, 8);
  const Domain domain = load_blocks({part_of(grid, 0, 9, 0, 3), part_of(grid, 0, 9, 3, 7)},
                                    "boundary.1.jmax = wall 4:7\nboundary.2.jmin = wall 4:7");
  EXPECT_THAT(describe(domain), Contains("block 2 jmin: interface 1:4 to block 1 jmax 1:4, wall 4:7, interface 7:10 to "
                                         "block 1 jmax 7:10"));
  EXPECT_EQ(faces_under(domain, Conditions::choose<Wall>()), 6);
}

TEST(Blocks, TheKeyOfABlockHoldsAfterMerging) {
  const Grid grid = box(10, 8);
  const std::vector<Grid> blocks{part_of(grid, 0, 4, 0, 7), reindexed(part_of(grid, 4, 9, 0, 7), 5)};
  const std::string ends = "boundary.imin = inflow\nboundary.imax = outflow\nboundary.jmax = farfield\n";
  const std::string floor = "boundary.1.jmin = symmetry\nboundary.2.imin = wall speed=2\n";
  EXPECT_THAT(describe(load_blocks(blocks, ends + floor)), Contains("jmin: symmetry 1:5, wall 5:10 speed=-2"));
  EXPECT_REFUSED(load_blocks(blocks, ends + floor + "boundary.jmin = wall"), "set the same faces");
  EXPECT_REFUSED(load_blocks(blocks, "boundary.3.imin = wall"), "boundary.3.imin: the grid has only 2 blocks");
  EXPECT_REFUSED(load_unmerged(blocks, ends), "name the block");
}

TEST(Blocks, PeriodicSidesMayBeCutDifferently) {
  const Grid grid = box(10, 8);
  const Domain domain = load_unmerged({part_of(grid, 0, 9, 0, 3), part_of(grid, 0, 4, 3, 7), part_of(grid, 4, 9, 3, 7)},
                                      "boundary.1.jmin = periodic\nboundary.2.jmax = periodic\n"
                                      "boundary.3.jmax = periodic\nboundary.1.imin = inflow\nboundary.2.imin = inflow\n"
                                      "boundary.1.imax = outflow\nboundary.3.imax = outflow");
  EXPECT_TRUE(consistent(domain.blocks, domain.segments));
  EXPECT_THAT(describe(domain),
              Contains("block 1 jmin: periodic 1:5 to block 2 jmax 1:5, periodic 5:10 to block 3 jmax 1:6"));
}

TEST(Blocks, ThatDoNotMeetNodeToNodeAreRefusedByNameAndPlace) {
  const Grid grid = box(10, 8);
  const Grid left = part_of(grid, 0, 4, 0, 7);
  const Grid right = part_of(grid, 4, 9, 0, 7);
  const auto refusal_beside_left = [&](const Grid& other) { return refusal([&] { load_blocks({left, other}); }); };
  const auto names = AllOf(HasSubstr("block 1"), HasSubstr("block 2"), HasSubstr("near x = "));
  EXPECT_THAT(refusal_beside_left(moved(right, {0.01, 0})), AllOf(names, HasSubstr("gap of 0.01")));
  EXPECT_THAT(refusal_beside_left(moved(right, {3, 0})), AllOf(names, HasSubstr("gap of 3")));
  EXPECT_THAT(refusal_beside_left(moved(right, {-0.01, 0})), AllOf(names, HasSubstr("overlap")));
  EXPECT_THAT(refusal_beside_left(part_of(grid, 3, 9, 0, 7)), AllOf(names, HasSubstr("overlap")));
  EXPECT_THAT(refusal_beside_left(moved(box(3, 3), {0.6, 0.6})), AllOf(names, HasSubstr("overlap")));
  const Grid finer = grid_of(6, 15, [](int i, int j) { return Point{2 + 0.5 * i, 0.125 * j}; });
  EXPECT_THAT(refusal_beside_left(finer), AllOf(names, HasSubstr("their nodes differ")));
}

TEST(Blocks, ThatAreListedTwiceAreNamed) {
  const std::vector<Grid> blocks = star(3, 4);
  EXPECT_THAT(refusal([&] {
                load_blocks({blocks[0], blocks[1], blocks[2], blocks[1]});
              }),
              AllOf(HasSubstr("block 4"), HasSubstr("also a face of block 2")));
}

TEST(Blocks, AWallForTheRestOfASideDoesNotHideAPatchedInterface) {
  const Grid grid = box(10, 8);
  Grid right = part_of(grid, 4, 9, 0, 7);
  right(0, 4).y += 0.05;
  EXPECT_REFUSED(load_blocks({part_of(grid, 0, 4, 0, 7), right}, "boundary.1.imax = wall\nboundary.2.imin = wall"),
                 "their nodes differ");
}

TEST(Blocks, AGapAlongTheWakeIsFoundWhetherOrNotTheyAreMerged) {
  Grid grid = c_grid(16, 6, 8);
  for (int i = 0; i < 6; ++i) grid(i, 0) = grid(i, 0) + 0.1 * (grid(i, 1) - grid(i, 0));
  const std::vector<Grid> blocks{part_of(grid, 0, 16, 0, 7), part_of(grid, 16, 32, 0, 7)};
  EXPECT_REFUSED(load_blocks(blocks), "node to node");
  EXPECT_REFUSED(load_unmerged(blocks), "node to node");
}

TEST(Blocks, InADuctTheBodyNeedsNoConditionButEveryOuterSideDoes) {
  const Grid grid = box(10, 10);
  const std::vector<Grid> blocks{part_of(grid, 0, 3, 0, 9), part_of(grid, 6, 9, 0, 9), part_of(grid, 3, 6, 0, 3),
                                 part_of(grid, 3, 6, 6, 9)};
  std::string keys = "boundary.1.imin = inflow\nboundary.2.imax = outflow\n";
  for (const char* side : {"1.jmin", "1.jmax", "2.jmin", "2.jmax", "3.jmin"})
    keys += fmt::format("boundary.{} = wall\n", side);
  EXPECT_REFUSED(load_blocks(blocks, keys), "boundary.4.jmax: nodes 1:4 have no condition");
  EXPECT_EQ(faces_under(load_blocks(blocks, keys + "boundary.4.jmax = wall"), Conditions::choose<Wall>()), 30);
}

TEST(Blocks, AGapInARingIsNotTakenForABody) {
  const Grid grid = o_grid(33, 8);
  Grid outer = part_of(grid, 0, 32, 4, 7);
  for (Point& node : outer.nodes) node = 1.001 * node;
  EXPECT_REFUSED(load_blocks({part_of(grid, 0, 32, 0, 4), outer}), "gap");
}

}  // namespace
}  // namespace steadfast::sample
