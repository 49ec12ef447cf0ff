#include "core/simd.hpp"

#include <gtest/gtest.h>

#include <array>

#include "core/dual.hpp"

namespace steadfast {
namespace {

using Pair = Simd<double, 2>;
using Lanes = std::array<double, 2>;

Pair pair_of(double first, double second) { return Pair::load(Lanes{first, second}.data()); }

Lanes lanes_of(Pair x) {
  Lanes lanes{};
  x.store(lanes.data());
  return lanes;
}

TEST(Simd, EachLaneBehavesAsAPlainNumber) {
  const auto f = [](auto x, auto y) { return larger(x, y) - magnitude(-x / y) + sqrt(x * x + 3.0 * y * y); };
  const Lanes found = lanes_of(f(pair_of(1, -4), pair_of(2, -5)));
  EXPECT_DOUBLE_EQ(found[0], f(1.0, 2.0));
  EXPECT_DOUBLE_EQ(found[1], f(-4.0, -5.0));
}

TEST(Simd, StoresAndLoadsSinglePrecision) {
  std::array<float, 2> stored{};
  pair_of(0.1, -3).store(stored.data());
  EXPECT_EQ(lanes_of(Pair::load(stored.data())), (Lanes{0.1F, -3}));
}

TEST(Simd, ALaneThatIsNotSelectedMayHoldAnything) {
  const Pair x = pair_of(0, 4);
  EXPECT_EQ(lanes_of(select(x > 0.0, 1.0 / x, Pair(7.0))), (Lanes{7, 0.25}));
}

TEST(Simd, TheExponentialIsExactToThirteenDigits) {
  for (int step = -100; step < 150; ++step) {
    const double x = std::pow(1.2, step);
    EXPECT_NEAR(lanes_of(exp_of_minus(Pair(x)))[1], std::exp(-x), 1e-13) << x;
  }
  EXPECT_EQ(lanes_of(exp_of_minus(Pair(0.0)))[0], 1);
}

TEST(Simd, ExpAndLogAreExactToRoundOffInBothPrecisions) {
  using Single = Simd<float, 4>;
  for (int step = -790; step < 790; ++step) {
    const double x = 0.1003 * step;
    const double size = 2 + std::abs(x);
    EXPECT_NEAR(lanes_of(exp(Pair(x)))[1] / std::exp(x), 1, 3e-16 * size) << x;
    EXPECT_NEAR(lanes_of(log(Pair(std::exp(x))))[1], x, 3e-16 * size);
    EXPECT_NEAR(exp(Single(x)).raw[2] / std::exp(x), 1, 2e-7 * size) << x;
    EXPECT_NEAR(log(Single(std::exp(x))).raw[2], x, 2e-7 * size);
  }
}

TEST(Simd, TheSixthRootHoldsOverTheRangeOfAFloat) {
  for (int step = -800; step < 800; ++step) {
    const double x = std::pow(1.11, step);
    EXPECT_NEAR(lanes_of(inverse_sixth_root(Pair(x)))[1] * std::pow(x, 1.0 / 6), 1, 1e-13) << x;
  }
}

TEST(Simd, CarriesDerivativesLaneByLane) {
  const auto x = Dual<Pair, 1>::variable(pair_of(-4, 16), 0);
  EXPECT_EQ(lanes_of(sqrt(magnitude(x)).slope[0]), (Lanes{-0.25, 0.125}));
}

}  // namespace
}  // namespace steadfast
