#include "core/dual.hpp"

#include <gtest/gtest.h>

namespace steadfast {
namespace {

using Two = Dual<double, 2>;

template <class Function>
void expect_slopes_of(const Function& f, double x, double y) {
  constexpr double h = 1e-5;  // central differences then err by about 1e-10
  const Two result = f(Two::variable(x, 0), Two::variable(y, 1));
  EXPECT_NEAR(result.value, f(x, y), 1e-14);
  EXPECT_NEAR(result.slope[0], (f(x + h, y) - f(x - h, y)) / (2 * h), 1e-8);
  EXPECT_NEAR(result.slope[1], (f(x, y + h) - f(x, y - h)) / (2 * h), 1e-8);
}

TEST(Dual, DifferentiatesArithmetic) {
  expect_slopes_of([](auto x, auto y) { return -x * y + x / y - (y - x); }, 0.7, -1.3);
}

TEST(Dual, DifferentiatesArithmeticWithConstantsOnEitherSide) {
  expect_slopes_of([](auto x, auto y) { return (2.0 + x) * (y + 3.0) + (1.0 - x) * (y - 4.0); }, 0.7, -1.3);
  expect_slopes_of([](auto x, auto y) { return (2.0 * x) * (y * 3.0) + (5.0 / x) * (y / 4.0); }, 0.7, -1.3);
}

TEST(Dual, DifferentiatesItsFunctions) {
  expect_slopes_of([](auto x, auto y) { return sqrt(x) * exp_of_minus(y) + inverse_sixth_root(x * y); }, 0.7, 1.3);
}

TEST(Dual, FollowsTheBranchThatIsTaken) {
  const auto branching = [](auto x, auto y) { return larger(x, y) + 3.0 * smaller(x, y) + magnitude(x * y); };
  expect_slopes_of(branching, 0.7, -1.3);
  expect_slopes_of(branching, 0.7, 1.3);
}

TEST(Dual, TheMagnitudeOfZeroHasNoSlope) { EXPECT_EQ(magnitude(Two::variable(0, 0)).slope[0], 0); }

TEST(SmoothStep, MeetsZeroAndOneWithoutACorner) {
  for (const double end : {-1.0, 1.0}) {
    const Two inside = smooth_step(Two::variable(end * (1 - 1e-9), 0));
    EXPECT_NEAR(inside.value, (1 + end) / 2, 1e-15);
    EXPECT_NEAR(inside.slope[0], 0, 1e-8);
    EXPECT_EQ(smooth_step(5 * end), (1 + end) / 2);
  }
}

}  // namespace
}  // namespace steadfast
