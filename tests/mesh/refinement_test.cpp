#include "mesh/describe.hpp"
#include "mesh/grid_files.hpp"
#include "mesh/refinement/spacing.hpp"
#include "mesh/sample_grids.hpp"

namespace steadfast::sample {
namespace {

const SideTexts walls{"wall", "wall", "wall", "wall"};

TEST(Subdividing, KeepsEveryNodeAndTheConditions) {
  const Domain coarse = load(c_grid(16, 6, 9, 0.002));
  const Domain fine = subdivided(coarse, 2);
  EXPECT_TRUE(identical(coarsened(fine).blocks[0], coarse.blocks[0]));
  EXPECT_EQ(describe(fine)[2], "jmin: cut 1:13 to jmin 65:53, wall 13:53, cut 53:65 to jmin 13:1");
}

TEST(Subdividing, KeepsACornerAndTheStraightWallsBesideIt) {
  const auto ramp = [](double x) { return 0.03 * std::max(x - 5, 0.0); };
  const Domain coarse = load(grid_of(12, 4, [&](int i, int j) { return Point{1.0 * i, j + ramp(i)}; }), walls);
  const Grid fine = subdivided(coarse, 3).blocks[0];
  for (int i = 0; i < fine.ni; ++i) EXPECT_NEAR(fine(i, 0).y, ramp(fine(i, 0).x), 1e-14);
}

TEST(Subdividing, FollowsCellsThatGrowByAConstantRatio) {
  const Domain coarse = load(grid_of(4, 12, [](int i, int j) { return Point{1.0 * i, std::expm1(0.3 * j)}; }), walls);
  const Grid fine = subdivided(coarse, 2).blocks[0];
  for (int j = 1; j < fine.nj; ++j) EXPECT_NEAR(fine(0, j).y / std::expm1(0.15 * j), 1, 1e-3);
}

TEST(Adapting, RefinesWhereTheErrorIsAndSmoothly) {
  const Domain domain = load(box(81, 17), walls);
  RowValues errors = zeros_for(cells_of(domain.blocks));
  errors[0][0][40] = 1;
  const NodePlaces places = adapted_places(domain, errors, 0.1, 0.2, 1e6)[0];
  const std::vector<double>& along = places[0];
  for (std::size_t k = 1; k + 1 < along.size(); ++k) {
    const double width = along[k + 1] - along[k];
    EXPECT_NEAR(width / (along[k] - along[k - 1]), 1, 0.16);
    EXPECT_LT(width, std::abs(along[k] - 40.5) < 1 ? 0.4 : 1.001);
  }
  EXPECT_LT(along.size(), 140U);
  EXPECT_LE(places[1].size(), 21U);
}

TEST(Adapting, LeavesBlocksMeetingNodeToNodeRoundAnyNode) {
  std::mt19937 random(1);
  for (const int count : {3, 5}) {
    std::string outer_walls;
    for (int block = 1; block <= count; ++block)
      outer_walls += fmt::format("boundary.{0}.imax = wall\nboundary.{0}.jmax = wall\n", block);
    const Domain domain = load_unmerged(star(count, 8), outer_walls);
    RowValues errors = zeros_for(cells_of(domain.blocks));
    for (auto& block : errors) {
      for (std::vector<double>& rows : block) rows[random() % rows.size()] = 1;
    }
    const Domain fine = resampled(domain, adapted_places(domain, errors, 0.1, 0.2, 1e6));
    EXPECT_GT(count_of(cells_of(fine.blocks)), 2 * count_of(cells_of(domain.blocks)));
    EXPECT_TRUE(consistent(fine.blocks, fine.segments));
    const Directions directions = directions_of(domain);
    EXPECT_EQ(directions.count, 3);  // an odd ring of blocks cannot alternate
    for (const auto& [along_i, along_j] : directions.of) EXPECT_NE(along_i, along_j);
  }
}

}  // namespace
}  // namespace steadfast::sample
