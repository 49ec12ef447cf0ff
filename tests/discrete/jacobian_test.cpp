#include "discrete/jacobian/exact_jacobian.hpp"
#include "discrete/small_case.hpp"

namespace steadfast::sample {
namespace {

double relative_gap(Vec found, Vec expected) {
  const OwnedVec gap = copy_of(found);
  check(VecAXPY(gap, -1, expected));
  return norm_of(gap) / norm_of(expected);
}

OwnedVec central_difference(Discretization& grid, Vec state, Vec direction) {
  constexpr double h = 1e-7;  // round-off then costs 1e-9, and no face steps over a change of wind
  const OwnedVec moved = copy_of(state);
  check(VecAXPY(moved, h, direction));
  OwnedVec difference = residual_of(grid, moved);
  check(VecAXPY(moved, -2 * h, direction));
  check(VecAXPBY(difference, -0.5 / h, 0.5 / h, residual_of(grid, moved)));
  return difference;
}

/// Compares diagonal + dR/dQ, as a product and as a matrix, with differences along a direction of noise.
void expect_exact(const Layout& layout, const std::string& options, int split_axis = 0) {
  SCOPED_TRACE(fmt::format("{} | {} | {} | {} |{}", layout.sides[0], layout.sides[1], layout.sides[2], layout.sides[3],
                           options));
  Discretization grid = discretize(layout, options, PETSC_COMM_WORLD, split_axis);
  const OwnedVec state = rough_state(grid);
  const OwnedVec direction = noise(grid, 2);
  const OwnedVec diagonal = noise(grid, 3);
  const OwnedVec expected = grid.make_vector();
  check(VecPointwiseMult(expected, diagonal, direction));
  check(VecAXPY(expected, 1, central_difference(grid, state, direction)));

  const OwnedVec product = grid.make_vector();
  grid.jacobian_times(state, diagonal, direction, product);
  EXPECT_LT(relative_gap(product, expected), 1e-7);

  // The point vortex ties the far field to the whole wall, which the sparse matrix leaves out.
  if (grid.setup().scheme.point_vortex) return;
  ExactJacobian jacobian(grid);
  const OwnedMat matrix = make_matrix(grid, jacobian.pattern());
  jacobian.assemble(state, diagonal, matrix);
  const OwnedVec assembled = grid.make_vector();
  check(MatMult(matrix, direction, assembled));
  EXPECT_LT(relative_gap(assembled, product), 1e-13);
}

TEST(Jacobian, EqualsFiniteDifferencesForEveryFluxAndLimiter) {
  const Layout wing{c_grid(9, 3, 8, 0.005)};
  for (const std::string& flow : {gas + euler, std::string(" --flow.mach 1.05"), gas + laminar, gas + turbulent,
                                  liquid + euler, liquid + laminar, liquid + turbulent}) {
    for (const std::string& scheme : schemes_of(!flow.starts_with(liquid))) expect_exact(wing, flow + scheme);
  }
}

TEST(Jacobian, EqualsFiniteDifferencesForEveryCondition) {
  const std::vector<SideTexts> either{{"inflow angle=10", "outflow", "symmetry 1:5, wall 5:13", "farfield"},
                                      {"state angle=-10", "outflow pressure=0.95", "slip-wall", "symmetry"},
                                      {"wall", "wall", "wall", "wall speed=1"}};
  const SideTexts of_gas{"inflow total-pressure=1.4 total-temperature=1.2", "state mach=0.4 temperature=1.1",
                         "wall temperature=1.5", "wall speed=0.5 temperature=0.8"};
  const SideTexts of_liquid{"inflow profile=parabolic", "outflow profile=hiemenz", "wall", "inflow profile=hiemenz"};
  for (const std::string& fluid : {gas, std::string(" --flow.mach 1.8"), liquid}) {
    for (const std::string& model : {euler, laminar, turbulent}) {
      for (const SideTexts& sides : either) expect_exact({distorted_box(), sides}, fluid + model);
      expect_exact({distorted_box(), fluid == liquid ? of_liquid : of_gas}, fluid + model, 1);
    }
  }
}

TEST(Jacobian, EqualsFiniteDifferencesAcrossSeamsAndCutsInAnyIndexOrder) {
  for (const Grid& grid : {o_grid(17, 8), c_grid(9, 3, 8, 0.005)}) {
    for (int way = 0; way < 8; ++way) expect_exact({reindexed(grid, way)}, gas + turbulent, way % 2);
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

}  // namespace
}  // namespace steadfast::sample
