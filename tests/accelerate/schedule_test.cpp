#include <gtest/gtest.h>

#include <cmath>

#include "accelerate/accelerator.hpp"

namespace steadfast {
namespace {

constexpr double cost = 2;

/// The period after 40 of them, in each of which the norm falls by `rate` a step, `gain` of it at the extrapolation.
int settled_period(std::optional<int> given, double rate, double gain) {
  Schedule schedule(given, 1, cost);
  double norm = 1;
  for (int count = 0; count < 40; ++count) {
    norm *= std::exp(-rate * schedule.period());
    schedule.conclude(norm * std::exp(gain), norm, cost);
  }
  return schedule.period();
}

TEST(Schedule, KeepsAGivenPeriodWhileExtrapolationsPay) { EXPECT_EQ(settled_period(10, 0.02, 0.15), 10); }

TEST(Schedule, LengthensThePeriodInProportionAsConvergenceSlows) {
  EXPECT_NEAR(settled_period({}, 0.001, 0.2), 5 * settled_period({}, 0.005, 0.2), 10);
}

TEST(Schedule, SpendsUnderAHundredthOfTheTimeOnExtrapolationsThatGainNothing) {
  EXPECT_GT(settled_period(10, 1e-6, 0), 100 * cost);
  EXPECT_GT(settled_period({}, 1e-6, 0), 100 * cost);
}

TEST(Schedule, BacksOffWhenTheMarchGivesEveryGainBack) { EXPECT_GT(settled_period(10, 1e-7, 0.5), 100 * cost); }

}  // namespace
}  // namespace steadfast
