#include <petscksp.h>

#include <valarray>

#include "discrete/jacobian/jacobians.hpp"
#include "discrete/small_case.hpp"

// A made-up flow between two wavy walls, or inside a star of blocks. Its source comes from the Navier-Stokes equations,
// written here afresh and differenced on a far smaller scale than the grid's.
namespace steadfast::sample {
namespace {

using Numbers = std::valarray<double>;

constexpr double pi = std::numbers::pi;

double floor_at(double x) { return 0.08 * std::sin(2 * pi * x); }

Grid wavy_channel(int cells) {
  return grid_of(cells + 1, cells + 1, [&](int i, int j) {
    const double s = 1.0 * i / cells;
    const double t = 1.0 * j / cells;
    const double x = s + 0.03 * std::sin(2 * pi * s) + 0.05 * std::sin(pi * t);
    return Point{x, floor_at(x) + t - 0.04 * std::sin(2 * pi * t)};
  });
}

template <class Function>
Numbers derivative(const Function& f, Point at, Point direction) {
  constexpr double h = 1e-4;
  return (f(at + h * direction) - f(at - h * direction)) / (2 * h);
}

struct MadeUpFlow {
  bool compressible;
  bool adiabatic = false;
  int star_blocks = 0;

  /// It is 0 on the walls.
  double bulge_at(Point at) const {
    if (star_blocks == 0) return std::sin(pi * (at.y - floor_at(at.x)));
    // This is (1 - s^2) (1 - t^2) in the coordinates of each unit square.
    return 1 - dot(at, at) + square(dot(at, at)) * (1 - std::cos(star_blocks * std::atan2(at.y, at.x))) / 8;
  }

  /// u, v, temperature and pressure.
  Numbers operator()(Point at) const {
    const double bulge = bulge_at(at);
    if (star_blocks > 0) at = 0.3 * at;
    const double across = pi * (at.y - floor_at(at.x));
    const double wave = 2 * pi * at.x;
    const double heat = 0.3 * (adiabatic ? bulge * bulge : bulge) * (1 + 0.5 * std::cos(wave));
    return {bulge * (0.5 + 0.1 * std::sin(wave)), bulge * (0.15 + 0.1 * std::cos(wave + 1)),
            compressible ? 1 + heat : 1, 0.7 + 0.1 * std::sin(wave + 2) * std::cos(across + 0.5)};
  }

  Numbers unknowns(Point at) const {
    const Numbers w = (*this)(at);
    if (!compressible) return {w[3], w[0], w[1]};
    const double rho = 1.4 * w[3] / w[2];
    return {rho, rho * w[0], rho * w[1], 2.5 * w[3] + 0.5 * rho * (w[0] * w[0] + w[1] * w[1])};
  }

  Numbers flux(Point at, Point n) const {
    const Numbers w = (*this)(at);
    const Numbers dx = derivative(*this, at, {1, 0});
    const Numbers dy = derivative(*this, at, {0, 1});
    const double mu = compressible ? 0.6 / 20 * std::pow(w[2], 1.5) * 410.4 / (300 * w[2] + 110.4) : 1.0 / 20;
    const Point gradient{dot({dx[0], dy[0]}, n), dot({dx[1], dy[1]}, n)};
    const Point transposed{dot({dx[0], dx[1]}, n), dot({dy[0], dy[1]}, n)};
    // The incompressible equations have the Laplacian of velocity.
    const Point traction = mu * (compressible ? gradient + transposed - 2.0 / 3 * (dx[0] + dy[1]) * n : gradient);
    const Point velocity{w[0], w[1]};
    const double mass = (compressible ? 1.4 * w[3] / w[2] : 1) * dot(velocity, n);
    const Point momentum = mass * velocity + w[3] * n - traction;
    const double energy = mass * (2.5 * w[2] + 0.5 * dot(velocity, velocity)) - dot(velocity, traction) -
                          2.5 * mu / 0.72 * dot({dx[2], dy[2]}, n);
    return {mass, momentum.x, momentum.y, energy};
  }

  Numbers source(Point at) const {
    const auto part = [&](Point n) { return derivative([&](Point near) { return flux(near, n); }, at, n); };
    return part({1, 0}) + part({0, 1});
  }
};

Handle<KSP, KSPDestroy> factored(Mat matrix) {
  Handle<KSP, KSPDestroy> solver;
  check(KSPCreate(PETSC_COMM_SELF, solver.out()));
  check(KSPSetOperators(solver, matrix, matrix));
  check(KSPSetType(solver, KSPPREONLY));
  PC factors = nullptr;
  check(KSPGetPC(solver, &factors));
  check(PCSetType(factors, PCLU));
  check(PCFactorSetMatOrderingType(factors, MATORDERINGRCM));
  return solver;
}

/// Solves div F(Q) + (Q - exact) = source, whose added term fixes the mass in the closed channel, and gives the
/// root-mean-square error of each unknown.
Numbers error_of(const MadeUpFlow& flow, const std::string& scheme, int cells) {
  const std::string wall = flow.compressible && !flow.adiabatic ? "wall temperature=1" : "wall";
  const int count = flow.star_blocks;
  const TestGrid given = count > 0 ? TestGrid::of(star(count, cells / 2))
                                   : TestGrid{wavy_channel(cells), {"periodic", "periodic", wall, wall}};
  TestProblem problem = discretize(
      given, (flow.compressible ? gas : liquid) + laminar + scheme + round_star(count, wall), PETSC_COMM_SELF);
  const std::vector<double> volume = problem.geometry.of_cells(volume_plane);
  const std::vector<double> weight = problem.geometry.of_cells(inverse_perimeter_plane);
  const OwnedVec exact = problem.layout.make_vector(), source = problem.layout.make_vector(),
                 mass = problem.layout.make_vector();
  for_each_unknown(problem, [&](int place, const BlockCell& /*cell*/, int e) {
    const int cell = place / problem.layout.unknowns;
    const Point centre = centre_of(problem, cell);
    const double scale = volume[cell] * weight[cell];
    Writing{exact}[place] = flow.unknowns(centre)[e];
    Writing{source}[place] = scale * flow.source(centre)[e];
    Writing{mass}[place] = scale;
  });

  ExactJacobian jacobian(problem.residual);
  const OwnedMat matrix = make_matrix(problem.layout, jacobian.pattern());
  jacobian.assemble(exact, mass, matrix);
  const auto solver = factored(matrix);
  const OwnedVec state = copy_of(exact), error = problem.layout.make_vector(), step = problem.layout.make_vector();
  for (int iteration = 0; iteration < 5; ++iteration) {
    check(VecPointwiseMult(step, mass, error));
    check(VecAXPBYPCZ(step, 1, -1, 1, residual_of(problem, state), source));
    check(KSPSolve(solver, step, step));
    check(VecAXPY(error, -1, step));
    check(VecAXPY(state, -1, step));
  }
  EXPECT_LT(norm_of(step), 1e-4 * norm_of(error));
  Numbers norms(problem.layout.unknowns);
  check(VecStrideNormAll(error, NORM_2, &norms[0]));
  return norms / std::sqrt(problem.layout.cell_count());
}

void expect_order(const MadeUpFlow& flow, const std::string& scheme, double least, double most) {
  if (size_of(PETSC_COMM_WORLD) > 1) GTEST_SKIP() << "it runs on one rank";
  const Numbers orders = std::log(error_of(flow, scheme, 24) / error_of(flow, scheme, 40)) / std::log(40.0 / 24);
  for (const double order : orders) {
    EXPECT_GT(order, least) << scheme;
    EXPECT_LT(order, most) << scheme;
  }
}

// On grids this coarse the third-order parts of the schemes still raise the order.
TEST(ManufacturedSolution, ConvergesAtSecondOrderWithEveryFlux) {
  for (const Flux flux : Flux::all()) {
    expect_order({true}, fmt::format(" --scheme.flux {} --scheme.limiter none", flux->name), 1.8, 3);
  }
}

TEST(ManufacturedSolution, ConvergesAtSecondOrderWithALimiterAndAdiabaticWalls) {
  expect_order({true, true}, " --scheme.limiter van-albada", 1.8, 3);
}

TEST(ManufacturedSolution, ConvergesAtSecondOrderWhenIncompressible) { expect_order({false}, "", 1.8, 3); }

TEST(ManufacturedSolution, ConvergesAtSecondOrderWhereThreeOrFiveCellsMeet) {
  for (const int count : {3, 5}) {
    expect_order({true, false, count}, " --scheme.limiter none", 1.8, 3);
    expect_order({false, false, count}, "", 1.8, 3);
  }
}

TEST(ManufacturedSolution, ConvergesAtFirstOrderWithoutReconstruction) {
  expect_order({true}, " --scheme.order 1", 0.7, 1.3);
}

}  // namespace
}  // namespace steadfast::sample
