#include <gtest/gtest.h>
#include <petscsys.h>

#include <cmath>

#include "config/command_line.hpp"
#include "run/solver.hpp"

namespace steadfast {
namespace {

struct FinestResiduals : Observer {
  std::vector<double> values;

  std::optional<std::string> after(const Iteration& step) override {
    if (step.level == 0) values.push_back(step.residual);
    return std::nullopt;
  }
  void note(const std::string& /*text*/) override {}
};

/// A method of order q multiplies each step's gain in digits by q. The time step is still finite, which holds q
/// below 2.
void expect_quadratic_end(std::vector<std::string> words) {
  words.insert(words.end(), {"--mesh.airfoil", "naca2412", "--mesh.size", "49x25", "--mesh.farfield", "20",
                             "--solver.method", "newton", "--solver.tolerance", "1e-12"});
  const Case setup = case_from_words(words);
  Solver solver(PETSC_COMM_WORLD, setup, load_domain(setup));
  FinestResiduals residuals;
  ASSERT_EQ(solver.solve(residuals).status, Status::converged);

  constexpr double round_off = 1e-13;
  const std::vector<double>& r = residuals.values;
  const std::size_t last = r.size() - (r.back() < round_off ? 2 : 1);
  ASSERT_GE(last, 2U);
  EXPECT_GT(std::log(r[last] / r[last - 1]) / std::log(r[last - 1] / r[last - 2]), 1.4) << testing::PrintToString(r);
}

TEST(NewtonsMethod, EndsQuadraticallyInInviscidFlow) { expect_quadratic_end({"--flow.mach", "0.5"}); }

TEST(NewtonsMethod, EndsQuadraticallyWithSutherlandsLawOnAHotWall) {
  expect_quadratic_end({"--flow.model", "laminar", "--flow.mach", "0.7", "--flow.reynolds", "200", "--flow.viscosity",
                        "sutherland", "--boundary.jmin", "wall temperature=2"});
}

TEST(NewtonsMethod, EndsQuadraticallyInIncompressibleFlow) {
  expect_quadratic_end({"--flow.fluid", "incompressible", "--flow.model", "laminar", "--flow.reynolds", "200"});
}

}  // namespace
}  // namespace steadfast
