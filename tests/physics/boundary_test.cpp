#include <numbers>

#include "physics/boundary/conditions.hpp"
#include "physics/states.hpp"

namespace steadfast::sample {
namespace {

const Constants constants = default_constants();
constexpr Unit n{0.6, -0.8};

Gas leaving_at(double speed, double tangential = 0.2) { return from_face_frame(1.0, speed, tangential, 1 / 1.4, n); }
Gas disturbed(const Gas& w) { return {1.02 * w.rho, w.u + 0.01, w.v - 0.02, 0.97 * w.p}; }
double entropy(const Gas& w) { return w.p / std::pow(w.rho, 1.4); }
double mach_through(const Gas& w) { return normal_velocity(w, n) / std::sqrt(Compressible::temperature(w)); }
double total_enthalpy(const Gas& w) { return 3.5 * w.p / w.rho + 0.5 * (w.u * w.u + w.v * w.v); }

TEST(FarField, ImposesAllOfASupersonicInflowAndNothingOnASupersonicOutflow) {
  const Gas entering = leaving_at(-2);
  const Gas leaving = leaving_at(2);
  EXPECT_THAT(numbers_of(characteristic_state<Compressible>(disturbed(entering), entering, n, constants)),
              is_near(numbers_of(entering)));
  EXPECT_THAT(numbers_of(characteristic_state<Compressible>(leaving, disturbed(leaving), n, constants)),
              is_near(numbers_of(leaving)));
}

TEST(FarField, LetsOutgoingSoundPassAndStopsIncomingSound) {
  constexpr double strength = 1e-6;
  for (const double speed : {-0.5, 0.5}) {
    const auto sound = [&](double sign) {
      return from_face_frame(1 + strength, speed + sign * strength, 0.2, 1 / 1.4 + strength, n);
    };
    const Gas stream = leaving_at(speed);
    EXPECT_THAT(numbers_of(characteristic_state<Compressible>(sound(1), stream, n, constants)),
                is_near(numbers_of(sound(1)), 1e-11));
    EXPECT_THAT(numbers_of(characteristic_state<Compressible>(sound(-1), stream, n, constants)),
                is_near(numbers_of(stream), 1e-11));
  }
}

TEST(FarField, TakesShearFromUpstream) {
  for (const double speed : {-0.5, 0.5}) {
    const Gas inside = leaving_at(speed, 0.1);
    const Gas outside = leaving_at(speed, 0.3);
    const auto upstream = numbers_of(speed > 0 ? inside : outside);
    EXPECT_THAT(numbers_of(characteristic_state<Compressible>(inside, outside, n, constants)), is_near(upstream));
    EXPECT_THAT(numbers_of(characteristic_state<Incompressible>(inside, outside, n, constants)), is_near(upstream));
  }
}

TEST(PointVortex, HasItsCirculationAndTheStreamsEnthalpyAndEntropy) {
  const Gas stream{1, 0.7 * 0.96, 0.7 * 0.28, 1 / 1.4};
  constexpr int points = 100;
  constexpr double radius = 5, arc = 2 * std::numbers::pi / points;
  double clockwise = 0;
  for (int k = 0; k < points; ++k) {
    const Unit out{std::cos(k * arc), std::sin(k * arc)};
    const Gas w = vortex_state<Compressible>(stream, 0.3, {radius * out.x, radius * out.y});
    clockwise -= tangential_velocity(w, out) * radius * arc;
    EXPECT_NEAR(total_enthalpy(w), total_enthalpy(stream), 1e-14);
    EXPECT_NEAR(entropy(w), entropy(stream), 1e-14);
  }
  EXPECT_NEAR(clockwise, 0.3, 1e-12);
}

TEST(Inflow, KeepsItsTotalsItsDirectionAndTheOutgoingWave) {
  const Gas reservoir = leaving_at(-0.4);
  const Gas inside = disturbed(reservoir);
  const Gas w = inflow_state(Compressible{}, inside, reservoir, n, constants);
  EXPECT_NEAR(total_enthalpy(w), total_enthalpy(reservoir), 1e-14);
  EXPECT_NEAR(entropy(w), entropy(reservoir), 1e-14);
  EXPECT_NEAR(w.v / w.u, reservoir.v / reservoir.u, 1e-14);
  const double impedance = std::sqrt(1.4 * inside.p * inside.rho);
  EXPECT_NEAR(w.p - inside.p, -impedance * (normal_velocity(w, n) - normal_velocity(inside, n)), 1e-10);
}

TEST(Inflow, ChokesAtTheSpeedOfSoundUnlessItIsGivenMore) {
  const Gas inside = leaving_at(-1.5, 0);
  for (const double given : {0.3, 1.0, 1.5}) {
    const Gas outside = leaving_at(-given, 0);
    const Gas w = inflow_state(Compressible{}, Gas{0.3, inside.u, inside.v, 0.15}, outside, n, constants);
    EXPECT_NEAR(mach_through(w), -std::max(given, 1.0), 1e-9);
    EXPECT_NEAR(entropy(w), entropy(outside), 1e-13);
  }
}

Gas outflow_of(const Gas& inside, double pressure) {
  FreeStream stream;
  stream.start = leaving_at(0.5);
  stream.constants = constants;
  return outflow_state<Compressible>(inside, pressure, n, stream);
}

TEST(Outflow, ImposesItsPressureWhileSubsonicAndChokesBelowIt) {
  EXPECT_NEAR(outflow_of(leaving_at(0.5), 0.7).p, 0.7, 1e-15);
  EXPECT_NEAR(leaving_state<Incompressible>(leaving_at(1), 0.7, n, constants).p, 0.7, 1e-15);
  const Gas choked = outflow_of(leaving_at(0.95), 0.01);
  EXPECT_NEAR(mach_through(choked), 1, 1e-3);
  EXPECT_THAT(numbers_of(outflow_of(leaving_at(0.95), 0.3)), is_near(numbers_of(choked)));
}

// A normal shock at Mach 2 multiplies the pressure by 4.5.
TEST(Outflow, ActsOnASupersonicStreamOnlyAboveThePressureOfANormalShock) {
  const Gas inside = leaving_at(2);
  for (const double ratio : {0.1, 1.0, 4.49})
    EXPECT_THAT(numbers_of(outflow_of(inside, ratio * inside.p)), is_near(numbers_of(inside)));
  EXPECT_LT(Compressible::flux(outflow_of(inside, 5 * inside.p), n)[0], Compressible::flux(inside, n)[0]);
}

TEST(Outflow, LetsStillGasInWhenTheFlowTurnsBack) {
  EXPECT_NEAR(Compressible::total_pressure(outflow_of(leaving_at(-0.4), 0.8)), 0.8, 1e-12);
}

TEST(OpenBoundaries, ChangeWithoutAJumpFromReversedToSupersonicFlow) {
  constexpr double step = 1e-4;
  const auto expect_continuous = [](const auto& state_for) {
    for (int k = -25000; k < 25000; ++k) {
      ASSERT_THAT(numbers_of(state_for(leaving_at((k + 1) * step))),
                  is_near(numbers_of(state_for(leaving_at(k * step))), 50 * step))
          << "at " << k * step;
    }
  };
  for (const double pressure : {0.1, 0.7, 2.0})
    expect_continuous([&](const Gas& w) { return outflow_of(w, pressure); });
  for (const double mach : {0.4, 2.0})
    expect_continuous(
        [&](const Gas& w) { return inflow_state(Compressible{}, w, leaving_at(-mach, 0), n, constants); });
}

TEST(SlipWall, PassesNothingButPressureWhichOpposesTheFlowIntoIt) {
  const Gas inside = leaving_at(0.01);
  const Gas w = slip_wall_state<Compressible>(inside, n, constants);
  EXPECT_THAT(Compressible::flux(w, n), is_near<4>({0, w.p * n.x, w.p * n.y, 0}));
  EXPECT_NEAR(w.p - inside.p, 0.01, 1e-4);  // rho a u, a weak shock
}

TEST(NoSlipWall, HasItsOwnVelocityAndTemperature) {
  const Gas w = no_slip_wall_state<Compressible>(leaving_at(0.01), n, {0.4, 0.3}, 1.5, constants);
  EXPECT_EQ(std::pair(w.u, w.v), std::pair(0.4, 0.3));
  EXPECT_DOUBLE_EQ(Compressible::temperature(w), 1.5);
}

}  // namespace
}  // namespace steadfast::sample
