#include "discrete/functionals/forces.hpp"
#include "discrete/small_case.hpp"

namespace steadfast::sample {
namespace {

/// SST's turbulence decays in a uniform stream: k at the rate 0.09 omega, and omega at the rate 0.0828 omega. The
/// stream has k = 9e-9 a^2 and omega = 1e-6 a^2 / nu (Turbulence Modeling Resource).
void subtract_decay_of_sst(const TestProblem& problem, Vec residual) {
  const FlowEquations& equations = problem.equations();
  const double sound = equations.is_gas() ? 1 : 5;
  const double omega = 1e-6 * square(sound) / equations.stream().constants.viscosity;
  const double k = 9e-9 * square(sound / equations.stream().constants.speed);
  const auto variables = equations.model()->variables;
  const std::array decay{variables[0].rate_of_unknown(0.09 * omega * k, k), variables[1].weight * 0.0828 * omega};
  const std::vector<double> volumes = problem.geometry.of_cells(volume_plane);
  const std::vector<double> perimeters = problem.geometry.perimeters();
  const Writing entries(residual);
  for_each_unknown(problem, [&](int place, const BlockCell& /*cell*/, int e) {
    const int cell = place / equations.unknowns();
    if (const int s = e - equations.flow_unknowns(); s >= 0)
      entries[place] -= decay[s] * volumes[cell] / perimeters[cell];
  });
}

double uniform_residual(const TestGrid& given, const std::string& options) {
  TestProblem problem = discretize(given, options);
  const OwnedVec residual = residual_of(problem, problem.residual.uniform_state());
  if (problem.equations().model()->name == "sst") subtract_decay_of_sst(problem, residual);
  return norm_of(residual);
}

TEST(Residual, AUniformFlowStaysUniformOnADistortedGridWithEveryScheme) {
  const TestGrid open{distorted_box(), {"farfield", "farfield", "farfield", "farfield"}};
  for (const std::string& fluid : {gas, std::string(" --flow.mach 2.5"), liquid}) {
    for (const std::string& model : every_model()) {
      for (const std::string& scheme : schemes_of(fluid != liquid)) {
        const std::string options = fmt::format("{}{}{} --flow.alpha 25", fluid, model, scheme);
        EXPECT_LT(uniform_residual(open, options), 1e-13) << options;
      }
    }
  }
}

TEST(Residual, AUniformFlowSatisfiesEveryConditionThatAllowsIt) {
  for (const SideTexts& sides : {SideTexts{"inflow", "outflow", "symmetry", "slip-wall"},
                                 SideTexts{"state", "state", "wall speed=1", "wall speed=1"},
                                 SideTexts{"periodic", "periodic", "farfield", "symmetry"}}) {
    for (const std::string& flow : {gas + euler, gas + laminar, liquid + euler, liquid + laminar}) {
      EXPECT_LT(uniform_residual({distorted_box(), sides}, flow), 1e-13) << sides[0] << flow;
    }
  }
}

TEST(Residual, AUniformFlowAlongTheAxisStaysUniform) {
  for (const std::string& fluid : {gas, liquid}) {
    for (const std::string& model : every_model()) {
      const TestGrid pipe{distorted_box(), {"farfield", "farfield", "axis", "slip-wall"}};
      EXPECT_LT(uniform_residual(pipe, fluid + model + " --flow.geometry axisymmetric"), 1e-13) << fluid << model;
    }
  }
}

TEST(Residual, AUniformFlowCrossesSeamsAndCutsInAnyIndexOrder) {
  for (const Grid& grid : {o_grid(17, 8), c_grid(9, 3, 8, 0.005)}) {
    for (int way = 0; way < 8; ++way) {
      TestGrid given{reindexed(grid, way)};
      const int body = (way < 4 ? 2 : 0) + (way & 2) / 2;
      given.sides[body] = "farfield";
      EXPECT_LT(uniform_residual(given, gas + laminar + " --flow.alpha 25"), 1e-12) << way;
    }
  }
}

TEST(Residual, AUniformFlowStaysUniformWhereThreeOrFiveCellsMeet) {
  for (const int count : {3, 5}) {
    for (const std::string& fluid : {gas, liquid}) {
      for (const std::string& model : every_model()) {
        const std::string options = fluid + model + round_star(count, "farfield") + " --flow.alpha 25";
        EXPECT_LT(uniform_residual(TestGrid::of(star(count, 4)), options), 1e-13) << options;
      }
    }
  }
}

/// What leaves all the cells together, of each unknown of a turbulent gas.
std::array<double, 5> net_outflow(TestProblem& problem, Vec state) {
  const OwnedVec residual = residual_of(problem, state);
  const Reading entries(residual);
  const std::vector<double> weight = problem.geometry.of_cells(inverse_perimeter_plane);
  std::array<double, 5> net{};
  for_each_unknown(problem,
                   [&](int place, const BlockCell& /*cell*/, int e) { net[e] += entries[place] / weight[place / 5]; });
  reduce(problem.layout.comm, net, MPI_SUM);
  return net;
}

TEST(Residual, ConservesMassMomentumAndEnergyInAPeriodicBox) {
  for (const std::string& scheme : schemes_of(true)) {
    TestProblem problem = discretize({distorted_box(), {"periodic", "periodic", "periodic", "periodic"}},
                                     (gas + turbulent).append(scheme));
    const std::array net = net_outflow(problem, rough_state(problem));
    for (int e = 0; e < 4; ++e) EXPECT_NEAR(net[e], 0, 1e-13) << scheme;
  }
}

// The stream is disturbed round the node only, so that nothing net crosses the outline.
TEST(Residual, ConservesMassMomentumAndEnergyWhereThreeFiveOrSixCellsMeet) {
  for (const int count : {3, 5, 6}) {
    for (const std::string& scheme : schemes_of(true)) {
      TestProblem problem =
          discretize(TestGrid::of(star(count, 6)), gas + turbulent + round_star(count, "farfield").append(scheme));
      const OwnedVec state = rough_state(problem);
      const OwnedVec uniform = problem.residual.uniform_state();
      for_each_unknown(problem, [&](int place, const BlockCell& cell, int /*e*/) {
        if (std::ranges::max(cell.index) > 2) Writing{state}[place] = Reading{uniform}[place];
      });
      ASSERT_GT(norm_of(residual_of(problem, state)), 0.01);
      const std::array net = net_outflow(problem, state);
      for (int e = 0; e < 4; ++e) EXPECT_NEAR(net[e], 0, 1e-13) << count << scheme;
    }
  }
}

TEST(Residual, OfAThinLayerDoesNotDependOnTheIndicesWhereFiveCellsMeet) {
  const auto norm_on = [](const std::vector<Grid>& blocks) {
    TestProblem problem =
        discretize(TestGrid::of(blocks), liquid + laminar + round_star(5, "wall") + " --scheme.viscous thin-layer");
    const OwnedVec state = problem.layout.make_vector();
    for_each_unknown(problem, [&](int place, const BlockCell& /*cell*/, int e) {
      Writing{state}[place] = std::sin(e + dot({2, 3}, centre_of(problem, place / 3)));
    });
    return norm_of(residual_of(problem, state));
  };
  std::vector<Grid> blocks = star(5, 4);
  const double norm = norm_on(blocks);
  for (const int block : {0, 3}) blocks[block] = reindexed(blocks[block], 4);
  EXPECT_NEAR(norm_on(blocks), norm, 1e-12);
}

void expect_same_as_on_one_rank(const TestGrid& given, const std::string& options, int split_axis) {
  TestProblem whole = discretize(given, options, PETSC_COMM_SELF);
  TestProblem part = discretize(given, options, PETSC_COMM_WORLD, split_axis);
  const OwnedVec all = residual_of(whole, rough_state(whole));
  const OwnedVec own = residual_of(part, rough_state(part));
  const Reading expected(all);
  const Reading found(own);
  for_each_unknown(part, [&](int place, const BlockCell& cell, int e) {
    EXPECT_NEAR(found[place], expected[whole.layout.partition.number(cell) * whole.layout.unknowns + e], 1e-12)
        << "cell " << cell.index[0] << ", " << cell.index[1] << options;
  });
  EXPECT_NEAR(forces_of(part.residual, rough_state(part)).cl(), forces_of(whole.residual, rough_state(whole)).cl(),
              1e-12);
  EXPECT_NEAR(forces_of(part.residual, rough_state(part)).cd(), forces_of(whole.residual, rough_state(whole)).cd(),
              1e-12);
}

TEST(Residual, IsTheSameOnAnyPartition) {
  if (size_of(PETSC_COMM_WORLD) == 1) GTEST_SKIP() << "it runs in discrete/3-ranks";
  const std::vector<TestGrid> samples{
      {o_grid(17, 8)},
      {c_grid(9, 3, 8, 0.005)},
      {c_grid(9, 6, 8, 0.005)},
      {reindexed(c_grid(9, 5, 8, 0.005), 7)},
      {distorted_box(), {"inflow", "outflow", "symmetry 1:5, wall 5:9, slip-wall 9:13", "farfield"}},
      {distorted_box(), {"inflow", "outflow", "periodic 1:5, wall 5:13", "wall 1:9, periodic 9:13"}}};
  for (const int count : {3, 5})
    expect_same_as_on_one_rank(TestGrid::of(star(count, 4)), gas + turbulent + round_star(count, "wall"), 0);
  for (const TestGrid& given : samples) {
    for (const int split_axis : {0, 1}) {
      expect_same_as_on_one_rank(given, gas + turbulent + " --scheme.point-vortex true", split_axis);
      expect_same_as_on_one_rank(given, liquid + laminar, split_axis);
    }
  }
}

}  // namespace
}  // namespace steadfast::sample
