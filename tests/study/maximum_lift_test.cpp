#include "study/maximum_lift.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace steadfast {
namespace {

struct Row {
  double alpha, cl, slope;
};

/// NaN if there is none.
LiftPoint maximum_of(const std::vector<Row>& rows) {
  std::vector<CaseRecord> records(rows.size());
  std::vector<const CaseRecord*> points;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    records[k].numbers = {{"alpha", rows[k].alpha}, {"cl", rows[k].cl}, {"dcl_dalpha", rows[k].slope}};
    points.push_back(&records[k]);
  }
  return maximum_lift(points).value_or(LiftPoint{NAN, NAN});
}

/// Its maximum is 1.2 at 18 degrees.
Row on_cubic(double alpha) { return {alpha, 0.1 * alpha * (1 - alpha * alpha / 972), 0.1 - alpha * alpha / 3240}; }

TEST(MaximumLift, OfACubicIsExactInEitherDirection) {
  for (const auto& rows :
       {std::vector{on_cubic(12), on_cubic(17), on_cubic(22)}, std::vector{on_cubic(20), on_cubic(15)}}) {
    EXPECT_NEAR(maximum_of(rows).alpha, 18, 1e-10);
    EXPECT_NEAR(maximum_of(rows).cl, 1.2, 1e-12);
  }
}

TEST(MaximumLift, IsUnknownUnlessThePolarPassesIt) {
  EXPECT_TRUE(std::isnan(maximum_of({on_cubic(0), on_cubic(17)}).cl));
  EXPECT_TRUE(std::isnan(maximum_of({on_cubic(19), on_cubic(22)}).cl));
  EXPECT_TRUE(std::isnan(maximum_of({on_cubic(0), on_cubic(4), on_cubic(15)}).cl));
  EXPECT_TRUE(std::isnan(maximum_of({}).cl));
}

TEST(MaximumLift, IsThatOfTheFirstStallAndIsNotRaisedByAJump) {
  const LiftPoint top = maximum_of({{10, 0.9, 0.08}, {12, 1, 0.02}, {14, 0.6, -0.05}, {25, 0.9, 0.03}, {45, 1.2, 0}});
  EXPECT_EQ(top.alpha, 12);
  EXPECT_EQ(top.cl, 1);
}

}  // namespace
}  // namespace steadfast
