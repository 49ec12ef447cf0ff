#include <random>

#include "core/cgns_support.hpp"
#include "mesh/describe.hpp"
#include "mesh/grid_files.hpp"
#include "mesh/sample_grids.hpp"
#include "physics/boundary/conditions.hpp"

namespace steadfast::sample {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

const SideTexts walls{"wall", "wall", "wall", "wall"};

double length_under(const Domain& domain, Condition condition) {
  double sum = 0;
  for (const Segment& s : domain.segments)
    for (int k = s.begin; k < s.end && s.condition == condition; ++k)
      sum += length(domain.node(s, k + 1) - domain.node(s, k));
  return sum;
}

void expect_exact_connections(const Domain& domain) {
  EXPECT_TRUE(consistent(domain.blocks, domain.segments));
  for (const Segment& s : domain.segments)
    for (int k = 0; k <= s.end - s.begin && s.is_connection(); ++k) {
      const int there = s.link.begin + (s.link.reversed ? s.end - s.begin - k : k);
      const Point image = node_on(domain.blocks[s.link.block], s.link.side, there) + s.link.shift;
      EXPECT_LE(length(domain.node(s, s.begin + k) - image), 1e-15 * length(s.link.shift));
    }
}

TEST(Domain, AnOGridNeedsNoConditions) {
  EXPECT_THAT(describe(load(o_grid(33, 5))), ElementsAre("imin: seam 1:5 to imax 1:5", "imax: seam 1:5 to imin 1:5",
                                                         "jmin: wall 1:33", "jmax: farfield 1:33"));
}

TEST(Domain, ACGridNeedsNoConditions) {
  EXPECT_THAT(describe(load(c_grid(16, 6, 5))),
              ElementsAre("imin: farfield 1:5", "imax: farfield 1:5",
                          "jmin: cut 1:7 to jmin 33:27, wall 7:27, cut 27:33 to jmin 7:1", "jmax: farfield 1:33"));
}

TEST(Domain, TheBodyIsTheSameInAnyIndexOrderOrientationAndUnit) {
  for (const Grid& grid : {o_grid(33, 6), c_grid(16, 6, 6), o_grid(33, 6, 0.1, 1e-4), c_grid(16, 6, 6, 1e-7)})
    for (int way = 0; way < 8; ++way)
      for (const double unit : {1e-6, 1.0, 1e5}) {
        Grid moved = reindexed(grid, way);
        const Point axis{std::cos(way), std::sin(way)};
        for (Point& node : moved.nodes) node = unit * Point{dot(axis, node) + 3, cross(axis, node)};
        const Domain domain = load(moved);
        expect_exact_connections(domain);
        for (const Condition condition :
             {Conditions::choose<Wall>(), Conditions::choose<FarField>(), Conditions::choose<Connection>()})
          EXPECT_NEAR(length_under(domain, condition) / unit, length_under(load(grid), condition), 1e-9);
      }
}

TEST(Domain, TheWallsOfACuspAreNoCut) {
  // Next to the trailing edge the walls are 3e-5 of a face's length apart.
  EXPECT_THAT(describe(load(o_grid(2049, 4, 0.005, 0.01))), Contains("jmin: wall 1:2049"));
}

TEST(Domain, ACutThatIsOffByRoundOffIsFoundAndClosed) {
  Grid grid = c_grid(16, 6, 8, 1e-5);
  std::mt19937 random(1);
  std::uniform_real_distribution noise(-1e-7, 1e-7);
  for (Point& node : grid.nodes) node = node + Point{noise(random), noise(random)};
  const Domain domain = load(grid);
  EXPECT_THAT(describe(domain), Contains(HasSubstr("cut 1:7 to jmin 33:27, wall 7:27")));
  expect_exact_connections(domain);
}

TEST(Domain, AConditionWithoutARangeLeavesTheCutOpen) {
  EXPECT_THAT(describe(load(c_grid(16, 6, 5), {"", "", "wall temperature=1.5", ""})),
              Contains(HasSubstr("cut 1:7 to jmin 33:27, wall 7:27 temperature=1.5, cut")));
}

TEST(Domain, APlateWithoutThicknessIsAWallWhereTheUserSaysSo) {
  const Grid slit = c_grid(16, 6, 5, 0.05, 0);
  EXPECT_REFUSED(load(slit), "no thickness");
  const Domain domain = load(slit, {"", "", "wall 7:27", ""});
  EXPECT_THAT(describe(domain), Contains(HasSubstr("cut 1:7 to jmin 33:27, wall 7:27, cut")));
  EXPECT_THAT(domain.notes, Contains(HasSubstr("not connected")));
}

TEST(Domain, ACascadeHasTwoPeriodicStretches) {
  const Grid grid = grid_of(13, 5, [](int i, int j) {
    const double blade = i > 4 && i < 8 ? 0.05 * (2 - j) : 0;
    return Point{0.5 * i + 0.1 * j, 0.3 * j + blade};
  });
  const Domain domain =
      load(grid, {"inflow", "outflow", "periodic 1:5, wall 5:9, periodic 9:13", "periodic, wall 5:9"});
  EXPECT_THAT(describe(domain), Contains("jmin: periodic 1:5 to jmax 1:5, wall 5:9, periodic 9:13 to jmax 9:13"));
  EXPECT_NEAR(length(domain.segments.back().link.shift - Point{0.4, 1.2}), 0, 1e-14);
  expect_exact_connections(domain);
  EXPECT_REFUSED(load(grid, {"inflow", "outflow", "periodic", "periodic"}), "periodic 1:13 has no partner");
}

TEST(Domain, FacesWithoutAConditionAreNamed) {
  EXPECT_REFUSED(load(box(9, 5), {"wall", "wall", "wall", ""}), "boundary.jmax: nodes 1:9 have no condition");
  EXPECT_REFUSED(load(box(9, 5), {"wall", "wall", "wall 1:3, wall 4:9", "wall"}), "boundary.jmin: nodes 3:4");
}

TEST(Domain, BadCellsAreNamed) {
  for (const int way : {0, 1}) {
    Grid grid = reindexed(box(9, 5), way);
    grid(3, 2) = grid(3, 2) + Point{0, 0.6};
    EXPECT_REFUSED(load(grid, walls), "cell (3, 3), near");
    EXPECT_REFUSED(load(grid, walls), "is folded");
    grid(3, 2) = grid(3, 1);
    EXPECT_REFUSED(load(grid, walls), "degenerate");
    grid(3, 2).y = std::nan("");
    EXPECT_REFUSED(load(grid, walls), "y of node (4, 3) is nan");
  }
  EXPECT_REFUSED(load(box(9, 2), walls), "at least 3x3");
}

TEST(Domain, ACellWithOneReflexCornerPasses) {
  Grid grid = box(5, 5);
  grid(2, 2) = grid(2, 2) + Point{0.3, 0.15};
  EXPECT_TRUE(identical(load(grid, walls).blocks[0], grid));
}

TEST(Quality, AShearedBoxHasItsKnownFigures) {
  const Grid grid = grid_of(4, 4, [](int i, int j) { return Point{8.0 * i + (1 << j), 1.0 * (1 << j)}; });
  const auto report = quality_report(load(grid, {"symmetry", "symmetry", "wall", "farfield"}));
  for (const char* figure :
       {"4x4 nodes, 9 cells, right-handed", "area: 8 in cell (1, 1) to 32 in cell (1, 3)", "worst 5.66 in cell (1, 1)",
        "mean 45, worst 45", "along j: mean 2, worst 2", "wall spacing: 1 in", "from the walls: 7.07 in"})
    EXPECT_THAT(report, Contains(HasSubstr(figure)));
}

TEST(SharedGrids, EachHasTheBoundariesThatItsSourceStates) {
  const std::filesystem::path folder = STEADFAST_SOURCE_DIR "/../shared/grids";
  if (!exists(folder)) GTEST_SKIP() << "../shared is absent";
  const std::vector<std::array<std::string, 3>> grids{
      {"flatplate_35x25.p2dfmt", "flatplate_35x25.nmf", "jmin: symmetry 1:7, wall 7:35"},
      {"bump_89x41.p3dfmt", "bump_89x41.nmf", "jmin: symmetry 1:25, wall 25:65, symmetry 65:89"},
      {"n0012_113-33.p3dfmt", "n0012_113-33.nmf", "cut 1:25 to jmin 113:89, wall 25:89"},
      {"n0012_225-65.p2dfmt", "", "cut 1:49 to jmin 225:177, wall 49:177"},
      {"n4412hypf_113.p3dbin", "", "cut 1:25 to jmin 113:89, wall 25:89"},
      {"nak_a_fine_unified_141.cgns", "", "cut 1:39 to jmin 141:103, wall 39:103"},
      {"N4412_pc.cgns", "", "cut 1:41 to jmin 257:217, wall 41:217"},
      {"cyl_129x81.fmt", "", "jmin: wall 1:129"},
      {"rae2822_257x97.fmt", "", "cut 1:41 to jmin 257:217, wall 41:217"},
      {"naca0012_o_257x129.p2dfmt", "", "jmin: wall 1:257"}};
  for (const auto& [grid, map, jmin] : grids) {
    if (!has_cgns && grid.ends_with(".cgns")) continue;
    EXPECT_THAT(describe(load(folder / grid, {}, map.empty() ? "" : folder / map))[2], HasSubstr(jmin)) << grid;
  }
  EXPECT_THAT(describe(load(folder / "backstep5_4levdn.p3dbin", {}, folder / "backstep5_4levdn.nmf")),
              Contains(HasSubstr("block 3 imin: wall 1:25, interface 25:57 to block 2 imax 1:33")));
}

}  // namespace
}  // namespace steadfast::sample
