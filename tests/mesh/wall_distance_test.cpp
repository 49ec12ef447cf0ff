#include "mesh/wall_distance.hpp"

#include <random>

#include "mesh/grid_files.hpp"
#include "mesh/sample_grids.hpp"
#include "physics/boundary/conditions.hpp"

namespace steadfast::sample {
namespace {

double distance_to_edge(Point point, Point from, Point to) {
  if (dot(point - from, to - from) <= 0) return length(point - from);
  if (dot(point - to, from - to) <= 0) return length(point - to);
  return std::abs(cross(point - from, to - from)) / length(to - from);
}

double by_brute_force(const Domain& domain, Point point) {
  double least = INFINITY;
  for (const Segment& s : domain.segments) {
    for (int k = s.begin; k < s.end && s.condition == Conditions::choose<Wall>(); ++k) {
      least = std::min(least, distance_to_edge(point, domain.node(s, k), domain.node(s, k + 1)));
    }
  }
  return least;
}

double distance_to_wall(const Domain& domain, const WallFaces& walls, Point point) {
  const WallFaces::Face* face = walls.nearest_to(point);
  if (face == nullptr) return INFINITY;
  const auto node = [&](int k) { return domain.node(*face->wall, face->index + k) + face->shift; };
  return length(gap_to(point, node(0), node(1)));
}

double distance_to_wall(const Domain& domain, Point point) {
  return distance_to_wall(domain, WallFaces(domain), point);
}

TEST(WallDistance, EqualsASearchOfEveryWallFace) {
  std::mt19937 engine(1);
  std::normal_distribution<double> scatter(0, 2);
  for (const Grid& grid : {o_grid(8, 5), o_grid(38, 5), o_grid(258, 5), c_grid(70, 21, 5)}) {
    const Domain domain = load(grid);
    const WallFaces walls(domain);
    std::vector<Point> points = grid.nodes;
    for (int k = 0; k < 300; ++k) points.push_back({scatter(engine), 0.2 * scatter(engine)});
    for (const Point point : points)
      EXPECT_NEAR(distance_to_wall(domain, walls, point), by_brute_force(domain, point), 1e-13);
  }
}

TEST(WallDistance, AheadOfAPlateIsThatToItsEdge) {
  const Domain domain = load(box(13, 5), {"inflow", "outflow", "symmetry 1:7, wall 7:13", "slip-wall"});
  EXPECT_DOUBLE_EQ(distance_to_wall(domain, {1.8, 0.9}), 1.5);
}

TEST(WallDistance, SeesThePeriodicImageOfAWall) {
  const Domain domain = load(box(13, 5), {"periodic", "periodic", "wall 1:3, symmetry 3:13", "symmetry"});
  EXPECT_DOUBLE_EQ(distance_to_wall(domain, {5.625, 0.5}), 0.625);
}

TEST(WallDistance, IsInfiniteWithoutAWall) {
  const Domain domain = load(box(5, 5), {"farfield", "farfield", "symmetry", "farfield"});
  EXPECT_EQ(distance_to_wall(domain, {1, 0.5}), INFINITY);
}

}  // namespace
}  // namespace steadfast::sample
