#include "study/richardson.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <vector>

namespace steadfast {
namespace {

using testing::DoubleNear;
using testing::HasSubstr;
using testing::Optional;

GridEstimate estimate(const std::vector<GridValue>& grids) { return estimate_grid_error(grids, 2, 1e-8); }

/// 3 + h^order / 100 on each spacing.
std::vector<GridValue> power_law(double order, const std::vector<double>& spacings) {
  std::vector<GridValue> grids;
  grids.reserve(spacings.size());
  for (const double h : spacings) grids.push_back({h, 3 + std::pow(h, order) / 100});
  return grids;
}

TEST(Richardson, RecoversAPowerLawInAnyRatios) {
  for (const auto& spacings : {std::vector{1.0, 2.0, 4.0}, std::vector{1.0, 1.3, 2.5, 4.0}}) {
    const GridEstimate found = estimate(power_law(1.7, spacings));
    EXPECT_THAT(found.order, Optional(DoubleNear(1.7, 1e-9)));
    EXPECT_THAT(found.extrapolated, Optional(DoubleNear(3, 1e-9)));
    EXPECT_THAT(found.gci, Optional(DoubleNear(1.25 * 0.01 / 3.01, 1e-9)));
    EXPECT_TRUE(found.asymptotic);
  }
}

TEST(Richardson, ValuesThatTurnBackGiveNoEstimate) {
  const GridEstimate found = estimate({{1, 1.0}, {2, 1.1}, {4, 0.9}});
  EXPECT_FALSE(found.monotone || found.asymptotic || found.order || found.extrapolated || found.gci);
  EXPECT_THAT(found.note, HasSubstr("not monotone"));
}

TEST(Richardson, ChangesThatDoNotShrinkAreNotExtrapolated) {
  for (const double coarsest : {2.5, 3.0}) {
    const GridEstimate found = estimate({{1, 1}, {2, 2}, {4, coarsest}});
    EXPECT_FALSE(found.extrapolated || found.asymptotic);
    EXPECT_THAT(found.note, HasSubstr("do not shrink"));
  }
}

TEST(Richardson, AnOrderThatTheSchemeCannotHaveIsNotAsymptotic) {
  for (const double order : {0.3, 4.0}) {
    EXPECT_THAT(estimate(power_law(order, {1, 2, 4})).note, HasSubstr("not yet asymptotic"));
  }
}

TEST(Richardson, AFourthGridMustShowTheSameOrder) {
  std::vector<GridValue> grids = power_law(2, {1, 2, 4, 8});
  grids.back().value += 1;
  EXPECT_FALSE(estimate(grids).asymptotic);
}

TEST(Richardson, TwoGridsAssumeTheSchemesOrderWithAWiderBand) {
  const GridEstimate found = estimate(power_law(2, {1, 2}));
  EXPECT_FALSE(found.order || found.asymptotic);
  EXPECT_THAT(found.extrapolated, Optional(DoubleNear(3, 1e-12)));
  EXPECT_THAT(found.gci, Optional(DoubleNear(3 * 0.01 / 3.01, 1e-12)));
}

TEST(Richardson, RoundOffHasNoOrder) {
  const GridEstimate found = estimate({{1, 1e-12}, {2, -3e-12}, {4, 2e-12}});
  EXPECT_FALSE(found.order);
  EXPECT_TRUE(found.note.empty());
}

}  // namespace
}  // namespace steadfast
