#include <gmock/gmock.h>

#include <cmath>
#include <filesystem>
#include <random>

#include "core/error.hpp"
#include "geometry/coordinates.hpp"
#include "geometry/section.hpp"
#include "grid_checks.hpp"
#include "mesh/domain.hpp"
#include "physics/boundary/conditions.hpp"
#include "physics/turbulence/models.hpp"

namespace steadfast {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

const std::filesystem::path source_directory = STEADFAST_SOURCE_DIR;

Domain domain_of(const std::string& airfoil, Model model, std::optional<Extent> size = {},
                 std::optional<Topology> topology = {}) {
  Case setup;
  setup.mesh.airfoil = airfoil;
  setup.mesh.size = size;
  setup.mesh.topology = topology;
  setup.flow = flow_of(model);
  return load_domain(setup);
}

/// The height of the upper side, or of the lower, at `x`.
double height_at(const AirfoilSection& section, double x, bool upper) {
  double distance = upper ? section.perimeter() : 0;
  while (section(distance).x > x) distance += upper ? -1e-5 : 1e-5;
  return section(distance).y;
}

// Ordinates from Abbott and von Doenhoff's tables. Closing the edge makes the sections 0.9% thinner.
TEST(AirfoilSection, NacaSectionsFollowThePublishedOrdinates) {
  EXPECT_NEAR(height_at(load_section("", "naca0012"), 0.3, true), 0.06002 / 1.00893, 1e-5);
  const AirfoilSection four = load_section("", "NACA 4412");
  EXPECT_NEAR(height_at(four, 0.4, true), 0.0980, 8e-4);
  EXPECT_NEAR(height_at(four, 0.4, false), -0.0180, 8e-4);
  const AirfoilSection five = load_section("", "naca23012");
  EXPECT_NEAR(height_at(five, 0.15, true), 0.0719, 8e-4);
  EXPECT_NEAR(height_at(five, 0.15, false), -0.0350, 8e-4);
}

// Thin-airfoil theory: the digits promise a design lift of 0.3, and the reflexed lines no moment.
TEST(AirfoilSection, FiveDigitMeanLinesHaveTheirCrestLiftAndMoment) {
  for (const int line : {210, 220, 230, 240, 250, 221, 231, 241, 251}) {
    const auto points = naca_points(fmt::format("naca{}12", line)).value_or(AirfoilPoints{}).points;
    const std::size_t nose = points.size() / 2;
    Point crest;
    double lift = 0;
    double moment = 0;
    for (std::size_t k = 1; k <= nose; ++k) {
      const Point from = 0.5 * (points[nose + k - 1] + points[nose - k + 1]);
      const Point to = 0.5 * (points[nose + k] + points[nose - k]);
      const double angle = std::acos(1 - from.x - to.x);
      const double turn = (to.y - from.y) / (to.x - from.x) * (std::acos(1 - 2 * to.x) - std::acos(1 - 2 * from.x));
      lift += 2 * turn * std::cos(angle);
      moment += 0.5 * turn * (std::cos(2 * angle) - std::cos(angle));
      if (to.y > crest.y) crest = to;
    }
    EXPECT_NEAR(crest.x, line / 10 % 10 * 0.05, 0.003) << line;
    EXPECT_NEAR(lift, 0.3, 0.01) << line;
    EXPECT_EQ(std::abs(moment) < 0.002, line % 10 == 1) << line << " " << moment;
  }
}

TEST(AirfoilSection, NoseRadiusIsNearThatOfTheFormula) {
  EXPECT_NEAR(load_section("", "naca0012").nose_radius() / (1.1019 * 0.12 * 0.12), 1.3, 0.3);  // averaged, so larger
}

TEST(AirfoilSection, ClosingABluntEdgeKeepsTheCamberLineAndSaysSo) {
  const AirfoilSection blunt = load_section("", source_directory / "meshes/naca4412-lednicer.dat");
  EXPECT_THAT(blunt.notes(), testing::Contains(HasSubstr("0.25% of the chord thick")));
  EXPECT_LT(length(blunt(1e-9) - blunt(blunt.perimeter() - 1e-9)), 1e-8);
  const double camber = 0.04 * (1 - std::pow(0.59 / 0.6, 2));
  EXPECT_NEAR(0.5 * (height_at(blunt, 0.99, true) + height_at(blunt, 0.99, false)), camber, 1e-4);
}

TEST(AirfoilSection, SplineKeepsTheCornersOfADiamond) {
  const CurveSpline diamond({{1, 0}, {0.75, 0.05}, {0.5, 0.1}, {0.25, 0.05}, {0, 0}});
  const Point near_corner = diamond(0.45 * diamond.length());
  EXPECT_NEAR(near_corner.y, 0.2 * (1 - near_corner.x), 1e-14);
}

TEST(AirfoilSection, UnknownNamesAreRefused) {
  for (const char* name : {"naca12", "naca2012", "naca0000", "naca63012", "no-such-file.dat"}) {
    EXPECT_THAT([&] { load_section("mesh.airfoil", name); }, ThrowsMessage<InputError>(HasSubstr(name)));
  }
}

TEST(AirfoilGrid, RandomSectionsMeshAtRandomSizes) {
  std::mt19937 random(7);
  const auto from = [&](int low, int high) { return low + static_cast<int>(random() % (high - low + 1)); };
  for (int trial = 0; trial < 60; ++trial) {
    const std::string name = fmt::format("naca{}{}{:02}", from(0, 9), from(2, 7), from(2, 35));
    const Extent size{from(33, 200), from(9, 60)};
    const Domain domain =
        domain_of(name, Model::all()[trial % Model::all().size()], size, static_cast<Topology>(trial % 2));
    EXPECT_GT(least_area(domain.blocks[0]), 0) << name << " " << size.ni << "x" << size.nj;
    EXPECT_EQ(std::ranges::count(domain.segments, Conditions::choose<Connection>(), &Segment::condition), 2);
    EXPECT_EQ(std::ranges::count(domain.segments, Conditions::choose<Wall>(), &Segment::condition), 1);
  }
}

TEST(AirfoilGrid, AFlapTurnsTheTailAboutItsHingeAndLeavesTheRestAlone) {
  const AirfoilSection section = load_section("", "naca0012");
  for (const double angle : {-40.0, 2.0, 25.0}) {
    const AirfoilSection flapped = section.with_flap(0.7, angle);
    const double turn = angle * std::numbers::pi / 180;
    EXPECT_LT(length(flapped.trailing_edge() - Point{0.7 + 0.3 * std::cos(turn), -0.3 * std::sin(turn)}), 1e-9);
    for (const bool upper : {false, true})
      EXPECT_NEAR(height_at(flapped, 0.6, upper), height_at(section, 0.6, upper), 1e-5);
  }
}

TEST(AirfoilGrid, ASymmetricSectionHasAnExactlySymmetricGrid) {
  for (const Topology topology : {Topology::o, Topology::c}) {
    for (const int ni : {64, 65}) {
      const Grid grid = domain_of("naca0012", Models::choose<Laminar>(), Extent{ni, 17}, topology).blocks[0];
      for (int j = 0; j < grid.nj; ++j) {
        for (int i = 0; i < ni; ++i) {
          ASSERT_EQ(grid(i, j).x, grid(ni - 1 - i, j).x);
          ASSERT_EQ(grid(i, j).y, -grid(ni - 1 - i, j).y);
        }
      }
    }
  }
}

TEST(AirfoilGrid, FinerGridsApproachOneMapping) {
  for (const Topology topology : {Topology::o, Topology::c}) {
    const auto grid = [&](int k) {
      return domain_of("naca2412", Models::choose<Laminar>(), Extent{128 * k + 1, 16 * k + 1}, topology).blocks[0];
    };
    const Grid middle = grid(2);
    EXPECT_LT(nesting_error(middle, grid(4)), nesting_error(grid(1), middle) / 3);  // 4 at second order
  }
}

TEST(AirfoilGrid, TurbulentGridIsUprightAndFineAtTheWallAndReachesFar) {
  const Grid grid = domain_of("naca4412", Models::choose<SpalartAllmaras>()).blocks[0];
  const double viscous_length = 1 / (3e6 * std::sqrt(0.01 / 2));  // for a friction coefficient as high as 0.01
  for (int i = 0; i < grid.ni; ++i) {
    EXPECT_GT(length(grid(i, grid.nj - 1)), 100);
    if (grid(i, 0).x > 0.99) continue;
    const Point up = grid(i, 1) - grid(i, 0);
    const Point along = grid(i + 1, 0) - grid(i - 1, 0);
    EXPECT_LT(length(up), viscous_length);
    EXPECT_LT(std::abs(dot(up, along)) / (length(up) * length(along)), 0.02);
  }
  EXPECT_GT(length(grid(0, 1) - grid(0, 0)), 1000 * viscous_length);
}

TEST(AirfoilGrid, PublicCoordinateFilesMeshAndTheTruncatedOneIsRefused) {
  const auto folder = source_directory / "../shared/airfoils";
  if (!std::filesystem::exists(folder)) GTEST_SKIP() << "../shared is absent";
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (entry.path().extension() != ".dat" || entry.path().stem() == "mh112") continue;
    for (const Model model : {Models::choose<Euler>(), Models::choose<SpalartAllmaras>()}) {
      EXPECT_GT(least_area(domain_of(entry.path(), model).blocks[0]), 0) << entry.path();
    }
  }
  EXPECT_THAT([&] { domain_of(folder / "mh112.dat", Models::choose<Euler>()); },
              ThrowsMessage<InputError>(HasSubstr("lower side stops at 86%")));
}

}  // namespace
}  // namespace steadfast
