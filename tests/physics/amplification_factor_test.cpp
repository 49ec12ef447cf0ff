#include "physics/turbulence/amplification_factor.hpp"

#include <gtest/gtest.h>

namespace steadfast {
namespace {

constexpr double nu = 1e-6, distance = 1e-3, shear = 3000;
constexpr Constants plain{.viscosity = nu};

/// In a laminar layer over the wall y = 0, whose strain has a Reynolds number of 3000.
std::array<double, 3> sources(double local_shape, double n, double intermittency, double tripped = 0) {
  const double stretching = local_shape * nu / square(distance);
  const Surroundings<double, 3> around{
      {-stretching, shear}, {0, stretching}, {}, 0, {1 / square(distance), {0, 1}, tripped}, {0.1, 0.1}};
  return AmplificationFactor::sources<double>({1, nu, {0.1, n, std::log(intermittency)}}, around, plain);
}

/// From the equations of NASA's Turbulence Modeling Resource.
double published_amplification(double local_shape) {
  const double h = 0.26 * local_shape + 2.4;
  const double critical = std::pow(10, 0.7 * std::tanh(14 / (h - 1) - 9.24) + 2.492 / std::pow(h - 1, 0.43) + 0.62);
  if (shear * square(distance) / nu < critical / (0.4036 * h * h - 2.5394 * h + 4.3273)) return 0;
  const double l = (6.54 * h - 14.07) / (h * h);
  const double m = (0.058 * square(h - 4) / (h - 1) - 0.068) / l;
  const double slope = 0.028 * (h - 1) - 0.0345 * std::exp(-square(3.87 / (h - 1) - 2.52));
  return shear * 2.4 * h / (h - 1) * (1 + m) / 2 * l * slope;
}

TEST(AmplificationFactor, GrowsAtThePublishedRate) {
  for (const double local_shape : {-0.5, 0.5, 2.0, 5.0, 30.0})
    EXPECT_NEAR(sources(local_shape, 0, 0.02)[1], published_amplification(local_shape), 1e-6 * shear) << local_shape;
  EXPECT_EQ(published_amplification(-0.5), 0);
  EXPECT_GT(published_amplification(0.5), 0);
}

TEST(AmplificationFactor, IsCriticalAtNineForXfoilsUsualTurbulence) {
  EXPECT_NEAR(AmplificationFactor::critical_amplification(0.07), 9, 0.01);
  EXPECT_NEAR(AmplificationFactor::critical_amplification(0.15), 7.18, 0.01);
}

// Above an intermittency of 1/6, nu-tilde grows.
TEST(AmplificationFactor, RaisesTheIntermittencyTowardsTheCriticalValueOrBehindATrip) {
  EXPECT_LT(sources(2, 4, 1.0 / 6)[2], 0);
  EXPECT_GT(sources(2, 9, 1.0 / 6)[2], 0);
  EXPECT_GT(sources(2, 0, 0.7, 1)[2], 0);
  EXPECT_LT(sources(2, 0, 0.1)[0], 0);
  EXPECT_GT(sources(2, 0, 0.3)[0], 0);
}

}  // namespace
}  // namespace steadfast
