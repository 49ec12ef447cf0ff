#include "solve/continuation/predictor.hpp"

#include <gtest/gtest.h>

namespace steadfast {
namespace {

OwnedVec holding(double value) {
  OwnedVec vector;
  check(VecCreateSeq(PETSC_COMM_SELF, 1, vector.out()));
  check(VecSet(vector, value));
  return vector;
}

double cubic(double p) { return 10 * p + p * p - 0.1 * p * p * p; }
double cubic_slope(double p) { return 10 + 2 * p - 0.3 * p * p; }

TEST(Predictor, FollowsTheTangentAtFirstAndThenACubicExactly) {
  Predictor predictor;
  EXPECT_DOUBLE_EQ(Reading(predictor.step(0, 1, holding(cubic(0)), holding(cubic_slope(0))))[0], cubic_slope(0));
  const OwnedVec tangent = holding(cubic_slope(1));
  EXPECT_NEAR(Reading(predictor.step(1, 2.5, holding(cubic(1)), tangent))[0], cubic(2.5) - cubic(1), 1e-12);
  EXPECT_NEAR(Reading(tangent)[0], cubic_slope(2.5), 1e-12);
}

TEST(Predictor, DoesNotCarryOnAJumpThatHasPassed) {
  Predictor predictor;
  predictor.step(0, 1, holding(0), holding(0));
  EXPECT_EQ(Reading(predictor.step(1, 2, holding(1), holding(0)))[0], 0);
}

}  // namespace
}  // namespace steadfast
