#include "mesh/conditions/side_text.hpp"

#include "mesh/grid_files.hpp"

namespace steadfast {
namespace {

SideConditions parse(std::string_view text, Fluid fluid = Fluid::compressible) {
  return parse_side(text, Side::jmin, 136, fluid);
}

TEST(SideText, RangesCountNodesFromOneInAnyOrderCaseAndSpacing) {
  const auto ranged = parse(" WALL 137 : 25  Temperature = 1.2,Symmetry\t1:25, ").ranged;
  ASSERT_EQ(ranged.size(), 2);
  EXPECT_EQ(wording_of(ranged[0]), "symmetry 1:25");
  EXPECT_EQ(ranged[1].begin, 24);
  EXPECT_EQ(ranged[1].end, 136);
  EXPECT_EQ(ranged[1].values.temperature, 1.2);
}

TEST(SideText, ValuesReachTheirMembers) {
  const auto inflow = parse("inflow 1:2 total-pressure=1.03 total-temperature=1.008 angle=-2").ranged.at(0).values;
  EXPECT_EQ(inflow.total_pressure, 1.03);
  EXPECT_EQ(inflow.total_temperature, 1.008);
  EXPECT_EQ(inflow.angle, -2);
  const auto outflow = parse("outflow 1:2 pressure=-1 profile=hiemenz", Fluid::incompressible).ranged.at(0).values;
  EXPECT_EQ(outflow.pressure, -1);
  EXPECT_EQ(outflow.profile, Profile::hiemenz);
}

TEST(SideText, EachMistakeIsNamed) {
  const std::vector<std::array<std::string, 2>> mistakes{{"wal", "'wal' is not a condition"},
                                                         {"wall 1:138", "nodes are 1:137"},
                                                         {"wall 0:5", "outside"},
                                                         {"wall 5:5", "holds no face"},
                                                         {"wall 1-25", "such as 1:25"},
                                                         {"wall 1:30, symmetry 25:137", "overlap"},
                                                         {"wall, symmetry", "overlap"},
                                                         {"symmetry 1:25 wall 25:137", "comma"},
                                                         {"wall speed=1 speed=2", "speed twice"},
                                                         {"wall pressure=1", "does not suit wall"},
                                                         {"farfield mach=1", "takes no values"},
                                                         {"outflow pressure=0", "positive"},
                                                         {"outflow pressure=1,02", "need a point"},
                                                         {"outflow pressure=nan", "must be a number"},
                                                         {"inflow profile=parabolic", "in a compressible flow"}};
  for (const auto& mistake : mistakes) EXPECT_REFUSED(parse(mistake[0]), mistake[1]);
  EXPECT_REFUSED(parse("wall temperature=2", Fluid::incompressible), "in an incompressible flow");
}

}  // namespace
}  // namespace steadfast
