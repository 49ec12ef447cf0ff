#include "discrete/jacobian_check.hpp"

namespace steadfast::sample {
namespace {

TEST(Jacobian, EqualsFiniteDifferencesForEveryFluxLimiterAndModel) {
  const TestGrid wing{c_grid(9, 3, 8, 0.005)};
  for (const std::string& scheme : schemes_of(true)) expect_exact(wing, " --flow.mach 1.05" + scheme);
  for (const std::string& fluid : {gas, liquid}) {
    for (const std::string& model : every_model()) {
      for (const std::string& scheme : schemes_of(fluid == gas)) expect_exact(wing, (fluid + model).append(scheme));
    }
  }
}

TEST(Jacobian, EqualsFiniteDifferencesWithEachConditionOnEverySide) {
  for (const Condition condition : Condition::all()) {
    if (condition->is_axis) continue;
    const std::string name(condition->name);
    for (const std::string& fluid : {gas, std::string(" --flow.mach 1.8"), liquid}) {
      for (const std::string& model : every_model()) {
        expect_exact({distorted_box(), {name, name, "farfield", "wall"}}, fluid + model + " --flow.alpha 20");
        expect_exact({distorted_box(), {"inflow", "outflow", name, name}}, fluid + model + " --flow.alpha 70");
      }
    }
  }
}

TEST(Jacobian, EqualsFiniteDifferencesWithTheValuesOfTheConditions) {
  const std::vector<SideTexts> either{{"inflow angle=10", "outflow", "symmetry 1:5, wall 5:13", "farfield"},
                                      {"state angle=-10", "outflow pressure=0.95", "slip-wall", "symmetry"},
                                      {"wall", "wall", "wall", "wall speed=1"}};
  const SideTexts of_gas{"inflow total-pressure=1.4 total-temperature=1.2", "state mach=0.4 temperature=1.1",
                         "wall temperature=1.5", "wall speed=0.5 temperature=0.8"};
  const SideTexts of_liquid{"inflow profile=parabolic", "outflow profile=hiemenz", "wall", "inflow profile=hiemenz"};
  for (const std::string& fluid : {gas, std::string(" --flow.mach 1.8"), liquid}) {
    for (const std::string& model : every_model()) {
      for (const SideTexts& sides : either) expect_exact({distorted_box(), sides}, fluid + model);
      expect_exact({distorted_box(), fluid == liquid ? of_liquid : of_gas}, fluid + model, 1);
    }
  }
}

TEST(Jacobian, EqualsFiniteDifferencesInAxisymmetricFlow) {
  for (const std::string& fluid : {gas, std::string(" --flow.mach 1.8"), liquid}) {
    for (const std::string& model : every_model()) {
      expect_exact({distorted_box(), {"inflow", "outflow", "axis", "wall"}},
                   fluid + model + " --flow.geometry axisymmetric", 1);
    }
  }
}

TEST(Jacobian, EqualsFiniteDifferencesAtLowMachNumbersAndWithAHeatFlux) {
  const TestGrid duct{distorted_box(), {"inflow", "outflow", "wall heat-flux=0.01", "farfield"}};
  for (const char* flux : {"roe", "hllc", "central"})
    expect_exact(duct, gas + laminar + " --scheme.low-mach true --scheme.flux " + flux);
}

TEST(Jacobian, EqualsFiniteDifferencesAcrossSeamsAndCutsInAnyIndexOrder) {
  for (const Grid& grid : {o_grid(17, 8), c_grid(9, 3, 8, 0.005)}) {
    for (int way = 0; way < 8; ++way) expect_exact({reindexed(grid, way)}, gas + turbulent, way % 2);
  }
}

TEST(Jacobian, EqualsFiniteDifferencesWhereThreeOrFiveCellsMeet) {
  for (const int count : {3, 5}) {
    for (const std::string& fluid : {gas, liquid}) {
      for (const std::string& model : every_model())
        expect_exact(TestGrid::of(star(count, 4)), fluid + model + round_star(count, "wall"));
    }
    // Without one of its blocks the node lies on the boundary, as at the edge of a step.
    const std::vector<Grid> blocks = star(count + 1, 3);
    expect_exact(TestGrid::of({blocks.begin(), blocks.end() - 1}),
                 fmt::format("{}{}{} --boundary.1.jmin wall --boundary.{}.imin wall", gas, turbulent,
                             round_star(count, "farfield"), count));
  }
}

TEST(Jacobian, EqualsFiniteDifferencesAcrossTheInterfacesOfTurnedAndThinBlocks) {
  for (int seed = 0; seed < 8; ++seed) {
    std::mt19937 random(seed);
    const Grid grid = seed % 2 == 0 ? o_grid(17, 8) : c_grid(9, 3, 8, 0.005);
    expect_exact(TestGrid::of(shuffled(cut_up(grid, 7, random), random)), gas + turbulent);
  }
}

TEST(Jacobian, EqualsFiniteDifferencesAcrossPeriodicRanges) {
  for (const SideTexts& sides :
       {SideTexts{"periodic", "periodic", "periodic", "periodic"},
        SideTexts{"periodic", "periodic", "wall", "symmetry"},
        SideTexts{"inflow", "outflow", "periodic 1:5, wall 5:13", "wall 1:9, periodic 9:13"}}) {
    for (const int split_axis : {0, 1}) expect_exact({distorted_box(), sides}, gas + turbulent, split_axis);
  }
  expect_exact({distorted_box(3, 10), {"periodic", "periodic", "wall", "wall"}}, gas + laminar, 1);
}

TEST(Jacobian, EqualsFiniteDifferencesWithTheOtherOptionsOfTheScheme) {
  for (const char* option : {" --scheme.viscous thin-layer", " --flow.viscosity constant", " --scheme.kappa -1",
                             " --scheme.point-vortex true --flow.alpha 5"}) {
    for (const std::string& flow : {gas + laminar, gas + turbulent, liquid + turbulent}) {
      expect_exact({o_grid(17, 8)}, flow + option);
    }
  }
}

TEST(Jacobian, InSinglePrecisionFollowsTheStateAndTheFlow) {
  TestProblem problem = discretize({c_grid(9, 3, 8, 0.005)}, gas + turbulent);
  const OwnedVec state = rough_state(problem);
  const OwnedVec direction = suited_noise(problem, 2);
  const OwnedVec exact = duplicate(state);
  const OwnedVec rough = duplicate(state);
  const auto gap = [&] {
    problem.residual.single_jacobian_times(state, nullptr, direction, rough);
    problem.residual.single_jacobian_times(state, nullptr, direction, rough);
    problem.residual.jacobian_times(state, nullptr, direction, exact);
    problem.residual.single_view(state);
    return relative_gap(rough, exact);
  };
  EXPECT_LT(gap(), 1e-5);
  check(VecAXPY(state, 0.01, direction));
  EXPECT_LT(gap(), 1e-5);
  FlowDefinition flow = problem.residual.equations().definition();
  flow.flow.alpha += 10;
  problem.residual.set_flow(flow);
  EXPECT_LT(gap(), 1e-5);
  problem.residual.release_singles();
  EXPECT_LT(gap(), 1e-5);
}

TEST(Jacobian, HasATransposeWithThePointVortexAndAGivenMassFlow) {
  const std::string vortex = " --scheme.point-vortex true --flow.alpha 5";
  const SideTexts duct{"inflow", "outflow mass-flow=2.5", "wall", "outflow 1:7 mass-flow=0.3, outflow 7:13"};
  const std::vector<std::pair<TestGrid, std::string>> cases{{{c_grid(9, 3, 8, 0.005)}, ""},
                                                            {{o_grid(17, 8)}, vortex},
                                                            {{reindexed(c_grid(9, 3, 8, 0.005), 7)}, vortex},
                                                            {{distorted_box(), duct}, ""},
                                                            {TestGrid::of(star(5, 4)), round_star(5, "farfield")}};
  for (const auto& [given, options] : cases) {
    for (const std::string& flow : {gas + euler, gas + turbulent + " --scheme.low-mach true", liquid + laminar}) {
      const TestProblem problem = discretize(given, flow + options);
      const OwnedVec state = rough_state(problem);
      const OwnedVec diagonal = noise(problem, 3);
      const OwnedVec x = noise(problem, 4);
      const OwnedVec y = noise(problem, 5);
      const OwnedVec image = duplicate(x);
      const OwnedVec transposed_image = duplicate(x);
      TransposedJacobian transposed(problem.residual);
      for (int point = 0; point < 2; ++point) {
        problem.residual.jacobian_times(state, diagonal, x, image);
        transposed.times(state, diagonal, y, transposed_image);
        EXPECT_LT(transposition_error(x, image, y, transposed_image), 1e-12) << flow << options;
        transposed.times(state, diagonal, y, transposed_image, true);
        EXPECT_LT(transposition_error(x, image, y, transposed_image), 1e-7) << "roughly," << flow << options;
        check(VecAXPY(state, 0.01, y));
      }
    }
  }
}

}  // namespace
}  // namespace steadfast::sample
