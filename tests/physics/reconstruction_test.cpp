#include "physics/flux/limiters.hpp"

#include "physics/states.hpp"

namespace steadfast::sample {
namespace {

const Constants constants = default_constants();

template <class Reconstruction>
double change_of(double behind, double across, const Constants& settings) {
  return reconstruct<Reconstruction, Compressible, double>({1, 0, 0, -behind}, {1, 0, 0, 0}, {1, 0, 0, across},
                                                           settings)
      .p;
}

template <class>
class EveryLimiter : public testing::Test {};
using Limiting = testing::Types<VanAlbada, Koren>;
TYPED_TEST_SUITE(EveryLimiter, Limiting);

TYPED_TEST(EveryLimiter, KeepsAStraightLine) { EXPECT_NEAR(change_of<TypeParam>(0.4, 0.4, constants), 0.2, 1e-15); }

TYPED_TEST(EveryLimiter, IsFlatBesideAStep) {
  EXPECT_NEAR(change_of<TypeParam>(0.0, 1.0, constants), 0, 1e-15);
  EXPECT_NEAR(change_of<TypeParam>(1.0, 0.0, constants), 0, 1e-15);
}

TYPED_TEST(EveryLimiter, MakesNoNewExtremumInMonotoneData) {
  for (int step = -40; step <= 40; ++step) {
    const double across = std::pow(1.3, step);
    const double change = change_of<TypeParam>(1.0, across, constants);
    EXPECT_GE(change, 0);
    EXPECT_LE(change, std::min(1.0, across)) << "Sweby's region, at a ratio of " << across;
    EXPECT_EQ(change_of<TypeParam>(-1.0, -across, constants), -change);
  }
}

TYPED_TEST(EveryLimiter, LeavesSmoothDataAlone) {
  EXPECT_NEAR(change_of<TypeParam>(1.0, 1.001, constants), change_of<Unlimited>(1.0, 1.001, constants), 1e-6);
}

TYPED_TEST(EveryLimiter, LeavesAnExtremumBelowItsThresholdAlone) {
  const Constants tolerant{.limiter_threshold = 1e4};
  EXPECT_NEAR(change_of<TypeParam>(1.0, -2.0, tolerant), change_of<Unlimited>(1.0, -2.0, tolerant), 1e-6);
}

TYPED_TEST(EveryLimiter, DoesNotDependOnTheDirectionOfTheAxes) {
  for (const Face& face : random_faces()) {
    const auto turned = [&](const Gas& w) { return from_face_frame(w.rho, w.u, w.v, w.p, face.n); };
    const auto on_face = reconstruct<TypeParam, Compressible, double>;
    const Gas cell{1, 0.3, -0.2, 1};
    EXPECT_THAT(numbers_of(on_face(turned(face.left), turned(cell), turned(face.right), constants)),
                is_near(numbers_of(turned(on_face(face.left, cell, face.right, constants)))));
  }
}

TEST(SupersonicLimiter, ActsOnlyBesideSupersonicFlowAtAnyLevelOfPressure) {
  for (const double level : {1e-3, 1.0, 1e3}) {
    const auto rise_before_a_step = [&](double mach) {
      const Gas ahead{1.4 * level, mach, 0, level};
      const Gas behind{2.8 * level, 0.5 * mach, 0, 3 * level};
      return reconstruct<Supersonic, Compressible>(ahead, ahead, behind, {.limiter_threshold = 0.03}).p / level - 1;
    };
    EXPECT_NEAR(rise_before_a_step(0.85), 2.0 / 3, 1e-14);
    EXPECT_NEAR(rise_before_a_step(1.2), 0, 1e-3);
  }
}

TEST(Muscl, RecoversAParabolaFromItsCellAverages) {
  const auto average = [](double centre) { return centre * centre + 1.0 / 12; };
  const double change = change_of<Unlimited>(average(2) - average(1), average(3) - average(2), constants);
  EXPECT_NEAR(average(2) + change, 2.5 * 2.5, 1e-14);
}

TEST(Muscl, RangesFromFullyUpwindToCentral) {
  EXPECT_DOUBLE_EQ(change_of<Unlimited>(2.0, 6.0, {.kappa = -1}), 1);
  EXPECT_DOUBLE_EQ(change_of<Unlimited>(2.0, 6.0, {.kappa = 1}), 3);
}

}  // namespace
}  // namespace steadfast::sample
