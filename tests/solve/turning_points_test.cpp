#include "solve/continuation/turning_points.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace steadfast {
namespace {

/// The angle s^3 - 3 s has folds at s = -1 and 1, and the lift has its maximum of 1.5 at s = -1.5.
std::vector<Station> s_curve(double from, double to) {
  std::vector<Station> way;
  for (double s = from; s < to;) {
    way.push_back({s, s * s * s - 3 * s, {}});
    way.back().forces[*functional_named("cl")] = 1.5 - 0.1 * (s + 1.5) * (s + 1.5);
    s += way.size() % 2 == 0 ? 0.07 : 0.13;
  }
  return way;
}

TEST(TurningPoints, AreFoundBetweenTheStationsOfAnS) {
  const std::vector<Station> way = s_curve(-2.03, 2);
  const std::vector<LiftPoint> folds = folds_of(way);
  ASSERT_EQ(folds.size(), 2);
  EXPECT_NEAR(folds[0].alpha, 2, 1e-3);  // the parabolas miss the cubic term
  EXPECT_NEAR(folds[1].alpha, -2, 1e-3);
  EXPECT_NEAR(folds[1].cl, 1.5 - 0.1 * 2.5 * 2.5, 2e-3);
  const LiftPoint peak = peak_of(way).value_or(LiftPoint{});
  EXPECT_NEAR(peak.cl, 1.5, 1e-12);
  EXPECT_NEAR(peak.alpha, 1.125, 1e-3);
}

TEST(TurningPoints, AreNotExtrapolated) {
  EXPECT_TRUE(folds_of(s_curve(-3, -1.1)).empty());
  EXPECT_FALSE(peak_of(s_curve(-3, -1.6)));
  EXPECT_FALSE(peak_of(s_curve(-1.4, 0)));
}

}  // namespace
}  // namespace steadfast
