#include "mesh/describe.hpp"
#include "mesh/grid_files.hpp"
#include "mesh/sample_grids.hpp"

namespace steadfast::sample {
namespace {

using testing::ElementsAre;

const std::string head = "# Block# IDIM JDIM KDIM \\\n 1 \\\n \\\n 1 2 9 5 \\\n";
const std::string plate = head +
                          "'symmetry_y_strong' 1 3 1 9 1 5 \\\n'subsonic_inflow_pt' 1 5 1 5 1 2\n"
                          "back_pressure 1 6 5 1 1 2\n'symmetry_z' 1 1 1 2 1 3\n'viscous_solid' 1 1 1 2 3 9\n";

std::vector<std::string> sides_of(const std::string& map, const SideTexts& sides = {},
                                  const std::string& grid = text_of(box(9, 5))) {
  return describe(load(ScratchFile(grid).path, sides, ScratchFile(map).path));
}

TEST(NeutralMap, ItsFacesAreTheSidesWithoutTheSpan) {
  const auto expected =
      ElementsAre("imin: inflow 1:5", "imax: outflow 1:5", "jmin: symmetry 1:3, wall 3:9", "jmax: slip-wall 1:9");
  EXPECT_THAT(sides_of(plate + "'tangency' 1 2 1 2 1 9"), expected);
  EXPECT_THAT(sides_of("1\r\n1 9 5 1\r\nINFLOW 1 3 1 5 1 1\r\nOUTFLOW 1 4 1 5 1 1\r\nSYM 1 5 1 1 1 3\r\n"
                       "WALL 1 5 1 1 3 9\r\nINVISCID 1 6 1 1 1 9\r\n"),
              expected);
}

TEST(NeutralMap, Construct2DsFlagsAndOrderOfFacesAreRead) {
  const std::string ring = text_of(o_grid(17, 19));
  for (const char* conditions :
       {"VISCOUS 1 5 1 1 1 17 TRUE\nINVISCID 1 6 1 1 1 17\n",
        "ONE_TO_ONE 1 1 1 19 1 1 1 2 1 19 1 1 FALSE\nVISCOUS 1 3 1 17 1 1 TRUE\nINVISCID 1 4 1 17 1 1\n"}) {
    EXPECT_THAT(sides_of(std::string("1\n1 17 19 1\n") + conditions, {}, ring),
                ElementsAre("imin: seam 1:19 to imax 1:19", "imax: seam 1:19 to imin 1:19", "jmin: wall 1:17",
                            "jmax: slip-wall 1:17"));
  }
}

TEST(NeutralMap, TheLongestNameThatFitsDecides) {
  EXPECT_EQ(sides_of(plate + "'farfield_riem' 1 2 1 2 1 9").back(), "jmax: farfield 1:9");
  EXPECT_EQ(sides_of(plate + "'farfield_extr' 1 2 1 2 1 9").back(), "jmax: extrapolate 1:9");
  EXPECT_EQ(sides_of(plate + "'Extrapolate' 1 2 1 2 1 9").back(), "jmax: extrapolate 1:9");
}

TEST(NeutralMap, SupersonicOpeningsAreReadAsTheirCgnsTypesAre) {
  EXPECT_EQ(sides_of(plate + "'supersonic_inflow' 1 2 1 2 1 9").back(), "jmax: farfield 1:9");
  EXPECT_EQ(sides_of(plate + "'Supersonic-Outflow' 1 2 1 2 1 9").back(), "jmax: extrapolate 1:9");
}

TEST(NeutralMap, TheUsersSideReplacesTheMaps) {
  const std::string map = plate + "'actuator' 1 2 1 2 1 9";
  EXPECT_REFUSED(sides_of(map), "jmax has the condition 'actuator'");
  EXPECT_THAT(sides_of(map, {"", "", "wall", "farfield"}),
              ElementsAre("imin: inflow 1:5", "imax: outflow 1:5", "jmin: wall 1:9", "jmax: farfield 1:9"));
}

TEST(NeutralMap, ConditionsFollowTheirBlocksIntoTheMergedGrid) {
  // The second block has its i downwards and its j upstream. The sides at the top and the bottom are periodic.
  const std::string grid = "2\n3 3 3 3\n0. 1 2 0 1 2 0 1 2  3*0 3*1 3*2\n3*4 3*3 3*2  2 1 0 2 1 0 2 1 0";
  const std::string map =
      "2\n1 2 3 3\n1 2 3 3\ninflow 1 5 1 3 1 2\nwall 2 1 1 2 1 2\noutflow 2 1 1 2 2 3\n"
      "one-to-one 1 6 1 3 1 2  2 2 1 2 3 1 true\n"
      "one-to-one 1 1 1 2 1 3  1 2 1 2 1 3 false\none-to-one 2 5 1 3 1 2  2 6 1 3 1 2 false\n";
  EXPECT_THAT(sides_of(map, {}, grid), ElementsAre("imin: inflow 1:3", "imax: outflow 1:2, wall 2:3",
                                                   "jmin: periodic 1:5 to jmax 1:5", "jmax: periodic 1:5 to jmin 1:5"));
}

TEST(NeutralMap, OneThatDoesNotFitIsRefusedWithItsLine) {
  EXPECT_REFUSED(sides_of("1\n1 2 35 25\n"), "line 2: the map is for 2x35x25 nodes in block 1, but the grid has 9x5");
  EXPECT_REFUSED(sides_of("2\n"), "for 2 blocks");
  EXPECT_REFUSED(sides_of(head), "ends before");
  EXPECT_REFUSED(sides_of(head + "wall 1 1 1 2 1 10"), "line 5: the range 1:10 of 'wall' lies outside");
  EXPECT_REFUSED(sides_of(head + "wall 1 7 1 2 1 9"), "numbered 1 to 6");
  EXPECT_REFUSED(sides_of(plate + "tangency 1 1 1 2 2 4"), "overlap");
  EXPECT_REFUSED(sides_of(plate), "boundary.jmax");
}

}  // namespace
}  // namespace steadfast::sample
