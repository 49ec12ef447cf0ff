#include <gmock/gmock.h>

#include <cmath>

#include "core/error.hpp"
#include "grid_checks.hpp"
#include "mesh/domain.hpp"
#include "mesh/generate/stretching.hpp"
#include "physics/turbulence/models.hpp"

namespace steadfast {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

MeshSettings shape(const std::string& name, std::optional<Extent> size = {}) {
  MeshSettings mesh;
  mesh.shape = name;
  mesh.size = size;
  return mesh;
}

Grid grid_of(const MeshSettings& mesh, Model model = Models::choose<Euler>()) {
  return generate_grid(mesh, flow_of(model)).grid;
}

void expect_refusal(const MeshSettings& mesh, const std::string& cause) {
  EXPECT_THAT([&] { grid_of(mesh); }, ThrowsMessage<InputError>(HasSubstr(cause)));
}

Domain domain_of(const MeshSettings& mesh, const FlowSettings& flow) {
  Case setup;
  setup.mesh = mesh;
  setup.flow = flow;
  return load_domain(setup);
}

TEST(Stretching, StartsWithTheGivenSpacingAndEndsAtTheLength) {
  constexpr int cells = 20000;
  for (const auto stretching : {geometric, to_far_field, both_ends, one_end}) {
    for (const double slope : {1e-6, 0.1, 1.0, 2.0}) {
      const Stations stations = stretching(cells, 3, slope * 3 / cells);
      EXPECT_NEAR(stations[1] * cells / 3 / slope, 1, 2e-3);  // the first cell's own growth
      EXPECT_EQ(stations.back(), 3);
      EXPECT_TRUE(std::ranges::is_sorted(stations));
    }
  }
}

TEST(Stretching, TwoSidedMeetsBothSpacings) {
  const Stations stations = two_sided(10000, 1, 1e-6, 3e-5);
  EXPECT_NEAR(stations[1], 1e-6, 1e-8);
  EXPECT_NEAR(1 - stations[9999], 3e-5, 3e-7);
}

TEST(Shapes, AllLoadAtAnySizeForEveryModel) {
  for (const std::string& name : shape_names()) {
    for (const Model model : Model::all()) {
      for (const Extent size : {Extent{9, 5}, Extent{12, 10}, Extent{40, 30}, Extent{67, 45}}) {
        if (name == "step" && size.nj < 9) continue;  // it has two layers of cells across
        Case setup;
        setup.mesh = shape(name, size);
        setup.flow = flow_of(model);
        setup.flow.model_is_given = true;
        if (name == "stagnation") setup.flow.fluid = Fluid::incompressible;
        const std::vector<Grid> blocks = load_domain(setup).blocks;
        EXPECT_EQ((Extent{blocks.back().ni, blocks.back().nj}), size) << name;
        for (const Grid& grid : blocks) EXPECT_GT(least_area(grid), 0) << name << " " << size.ni;
      }
    }
  }
}

TEST(Shapes, DoublingTheCellsKeepsEveryNode) {
  for (const std::string& name : shape_names()) {
    const Grid coarse = grid_of(shape(name, Extent{31, 29}), Models::choose<Laminar>());
    EXPECT_LT(nesting_error(coarse, grid_of(shape(name, Extent{61, 57}), Models::choose<Laminar>())), 1e-12) << name;
  }
}

TEST(Shapes, WallSpacingIsTheHeightOfTheFirstCell) {
  for (const std::string& name : shape_names()) {
    MeshSettings mesh = shape(name);
    mesh.wall_spacing = 1e-5;
    const Grid grid = grid_of(mesh);
    // Where the cells' height varies along the wall, it is that at the nose, at the base and at the throat.
    const int i = name == "blunt-body" ? grid.ni / 2
                  : name == "cone"     ? grid.ni - 1
                  : name == "nozzle"   ? grid.ni / 4
                                       : 0;
    const int j = name == "nozzle" ? grid.nj - 2 : 0;
    EXPECT_NEAR(length(grid(i, j + 1) - grid(i, j)), 1e-5, 1e-12) << name;
  }
}

TEST(Shapes, ChannelHasTheGivenLargestAspectRatio) {
  MeshSettings mesh = shape("channel");
  mesh.aspect_ratio = 1e4;
  const Grid grid = grid_of(mesh);
  EXPECT_NEAR(grid(1, 0).x / grid(0, 1).y, 1e4, 1e-3);
  EXPECT_NEAR(grid(1, 0).x / (1 - grid(0, grid.nj - 2).y), 1e4, 1e-3);
}

TEST(Shapes, BumpIsACircularArcWithNodesOnItsCorners) {
  MeshSettings mesh = shape("bump", Extent{80, 50});
  mesh.thickness = 0.1;
  const Grid grid = grid_of(mesh);
  int corners = 0;
  for (int i = 0; i < grid.ni; ++i) {
    const Point node = grid(i, 0);
    corners += node.x == 0 || node.x == 1;
    const bool on_arc = node.x >= 0 && node.x <= 1;
    EXPECT_NEAR(on_arc ? length(node - Point{0.5, -1.2}) - 1.3 : node.y, 0, 1e-14);
  }
  EXPECT_EQ(corners, 2);
}

TEST(Shapes, PlateStartsAtTheSameNodeAsOnNasasGrid) {
  const GeneratedGrid plate = generate_grid(shape("plate"), flow_of(Models::choose<SpalartAllmaras>()));
  EXPECT_EQ(plate.boundary[2], "symmetry 1:25, wall 25:137");
  EXPECT_EQ(plate.grid(24, 0).x, 0);
}

// Hakkinen et al. (NASA Memo 2-18-59W): at Mach 2 this shock turns the flow by 3.09 degrees, and the pressure behind
// its reflection is 1.4 times the free stream's.
TEST(Shapes, ShockReflectionHasHakkinensStatesAndStrikesAtOne) {
  const Domain domain = domain_of(shape("shock-reflection"), flow_of(Models::choose<Laminar>()));
  EXPECT_NEAR(domain.segments.back().values.angle.value_or(0), -3.09, 0.03);
  EXPECT_NEAR(domain.segments[1].values.pressure.value_or(0), 1.4, 0.005);
  const Point corner = domain.blocks[0](0, domain.blocks[0].nj - 1);
  EXPECT_NEAR(corner.y / (1 - corner.x), 0.639527, 1e-6);  // tan 32.6 degrees
}

TEST(Shapes, StaggeredCascadeIsPeriodicAheadOfAndBehindTheBlade) {
  MeshSettings mesh = shape("cascade");
  mesh.section = "naca4412";
  mesh.pitch = 0.8;
  mesh.stagger = -50;
  int periodic = 0;
  for (const Segment& segment : domain_of(mesh, flow_of(Models::choose<Laminar>(), 500)).segments) {
    if (!segment.is_connection()) continue;
    ++periodic;
    EXPECT_NEAR(segment.link.shift.x, 0, 1e-12);
    EXPECT_NEAR(std::abs(segment.link.shift.y), 0.8, 1e-12);
  }
  EXPECT_EQ(periodic, 4);
}

// At Mach 2 a cone's shock detaches at a half angle of 40.7 degrees (NACA Report 1135).
TEST(Shapes, AConeWhoseShockDetachesGetsANote) {
  MeshSettings mesh = shape("cone");
  mesh.angle = 20;
  EXPECT_THAT(generate_grid(mesh, flow_of(Models::choose<Euler>())).notes, testing::IsEmpty());
  mesh.angle = 42;
  EXPECT_THAT(generate_grid(mesh, flow_of(Models::choose<Euler>())).notes, testing::ElementsAre(HasSubstr("detach")));
}

TEST(Shapes, ImpossibleRequestsAreRefusedByKey) {
  expect_refusal(shape("cavty"), "cavity");
  expect_refusal(shape("bump", Extent{3, 3}), "mesh.size");
  expect_refusal(shape("cavity", Extent{100000, 100000}), "mesh.size");
  MeshSettings mesh = shape("cavity");
  mesh.pitch = 0.1;
  expect_refusal(mesh, "mesh.pitch does not apply");
  mesh.shape = "cascade";
  expect_refusal(mesh, "overlap");
  mesh = shape("shock-reflection");
  mesh.angle = 20;
  expect_refusal(mesh, "steeper than 30.00 degrees");
  mesh = shape("channel");
  mesh.wall_spacing = 0.5;
  expect_refusal(mesh, "mesh.wall-spacing");
  mesh = shape("half-airfoil");
  mesh.section = "naca2412";
  expect_refusal(mesh, "not symmetric");
}

}  // namespace
}  // namespace steadfast
