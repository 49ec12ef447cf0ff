#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "physics/fluid/fluids.hpp"
#include "solve/accelerated/gas_variables.hpp"
#include "solve/explicit/residual_smoothing.hpp"
#include "solve/implicit/steppers.hpp"

namespace steadfast {
namespace {

TEST(ResidualSmoothing, DividesEachWaveByItsSymbol) {
  const Box box{0, 0, 7, 5};
  constexpr double theta = 0.6;
  const double along_i = 3 * std::numbers::pi / (box.ni + 1);
  const double along_j = 2 * std::numbers::pi / (box.nj + 1);
  std::vector<double> wave;
  for (int j = 1; j <= box.nj; ++j) {
    for (int i = 1; i <= box.ni; ++i) {
      for (const double size : {1, -2}) wave.push_back(size * std::sin(along_i * i) * std::sin(along_j * j));
    }
  }
  std::vector<double> smoothed = wave;
  ResidualSmoothing({0, box, Frame(box.ni, box.nj, 0)}, 2, theta).apply(smoothed);
  const double symbol = (1 + 2 * theta * (1 - std::cos(along_i))) * (1 + 2 * theta * (1 - std::cos(along_j)));
  for (std::size_t k = 0; k < wave.size(); ++k) EXPECT_NEAR(smoothed[k], wave[k] / symbol, 1e-14);
}

/// The order after 500 steps that were solved fairly well, but left the residual where it was.
StepOrder order_after_idle_steps(bool has_free_fronts) {
  const Goal goal{.uniform_norm = 1, .has_free_fronts = has_free_fronts};
  const auto control = make_march_control({.cfl = 100, .max_cfl = 100});
  StepOrder order = control->first(goal, 1e-5);
  for (int step = 0; step < 500; ++step)
    order = control->next(goal, order, {.length = 1, .norm_before = 1e-5, .norm = 1e-5, .unsteady_ratio = 0.8}).value();
  return order;
}

TEST(MarchControl, SlowsSwingingFrontsWhereItWouldOtherwiseLowerTheCflNumber) {
  EXPECT_EQ(order_after_idle_steps(true).cfl, 100);
  EXPECT_GT(order_after_idle_steps(true).front_slowing, 1);
  EXPECT_LT(order_after_idle_steps(false).cfl, 100);
  EXPECT_EQ(order_after_idle_steps(false).front_slowing, 1);
}

OwnedVec unknowns_of(const State<double>& w) {
  OwnedVec vector;
  check(VecCreateSeq(PETSC_COMM_SELF, 4, vector.out()));
  std::ranges::copy(Compressible::conserved(w), Writing(vector).begin());
  return vector;
}

/// The change from `base` to `moved` is one variable alone, and comes back from it.
void expect_only(int variable, bool characteristic, const State<double>& base, const State<double>& moved) {
  GasVariables variables(4, characteristic);
  variables.linearise(unknowns_of(base));
  const OwnedVec change = unknowns_of(moved);
  check(VecAXPY(change, -1, unknowns_of(base)));
  const OwnedVec converted = copy_of(change);
  variables.from_unknowns(converted);
  EXPECT_NEAR(std::abs(Reading(converted)[variable]) / norm_of(converted), 1, 1e-9);
  variables.to_unknowns(converted);
  check(VecAXPY(converted, -1, change));
  EXPECT_LT(norm_of(converted), 1e-13 * norm_of(change));
}

TEST(GasVariables, SeparateTheWavesOfAStream) {
  const State<double> w{1.2, 0.3, 0.4, 0.9};  // its direction is (0.6, 0.8)
  const double a = std::sqrt(Compressible::temperature(w));
  constexpr double d = 1e-7;
  for (const bool characteristic : {false, true}) {
    expect_only(0, characteristic, w, {w.rho + d, w.u, w.v, w.p});
    expect_only(2, characteristic, w, {w.rho, w.u - 0.8 * d, w.v + 0.6 * d, w.p});
  }
  expect_only(1, false, w, {w.rho, w.u + 0.6 * d, w.v + 0.8 * d, w.p});
  expect_only(3, false, w, {w.rho + d, w.u, w.v, w.p + a * a * d});
  for (const int sign : {1, -1}) {
    const double speed = sign * a * d / w.rho;
    expect_only(2 - sign, true, w, {w.rho + d, w.u + 0.6 * speed, w.v + 0.8 * speed, w.p + a * a * d});
  }
}

}  // namespace
}  // namespace steadfast
