#include "core/bisect.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace steadfast {
namespace {

TEST(Bisect, FindsACrossingToRoundOffThoughAnEndIsSingular) {
  EXPECT_DOUBLE_EQ(bisect(0, 5, [](double x) { return std::sinh(x) / x - std::sinh(2.0) / 2; }), 2);
}

TEST(Bisect, GivesTheNearerEndIfThereIsNoCrossing) {
  EXPECT_DOUBLE_EQ(bisect(1, 2, [](double x) { return x; }), 1);
  EXPECT_DOUBLE_EQ(bisect(1, 2, [](double x) { return x - 3; }), 2);
  EXPECT_EQ(bisect(1, 1, [](double x) { return x; }), 1);
}

}  // namespace
}  // namespace steadfast
