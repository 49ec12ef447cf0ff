#include "physics/turbulence/sst.hpp"

#include <gtest/gtest.h>

// A free stream of unit speed and viscosity makes the model's variables k and omega themselves.
namespace steadfast {
namespace {

using Pair = std::array<double, 2>;
constexpr Constants plain{.viscosity = 1};

Surroundings<double, 2> in_shear(double shear, double distance, Pair slopes = {}) {
  return {{0, shear}, {0, 0}, {{{0, slopes[0]}, {0, slopes[1]}}}, 0, {1 / square(distance)}, {}};
}

/// The diffusion of both variables at y, from cells of height h. `distance(y)` is that from the wall.
template <class Profile, class Distance>
Pair diffusion_at(const Profile& profile, const Distance& distance, double nu, double y, double h) {
  const auto face = [&](double at, int s) {
    const Pair left = profile(at - h / 2);
    const Pair right = profile(at + h / 2);
    const Pair slopes{(right[0] - left[0]) / h, (right[1] - left[1]) / h};
    FaceFlow<double, 2> flow{{1, nu, profile(at)}, in_shear(0, distance(at), slopes), 0, left, right, 1, 1};
    flow.eddy_viscosity = Sst::eddy_viscosity(flow.mean, flow.around, plain);
    return transport(right[s] - left[s], slopes[s], 0.0, Sst::diffusivities(flow, plain)[s]);
  };
  const auto net = [&](int s) { return (face(y - h / 2, s)[1] - face(y + h / 2, s)[0]) / h; };
  return {net(0), net(1)};
}

TEST(Sst, HasThePublishedEddyViscosityInTheFreeStream) {
  const LocalFlow<double, 2> stream{1, 1, Sst::in_free_stream(plain)};
  EXPECT_NEAR(Sst::eddy_viscosity(stream, in_shear(0, 1e9), plain), 0.009, 1e-12);
}

TEST(Sst, IsSolvedByTheLogLaw) {
  const auto log_layer = [](double y) { return Pair{1 / 0.3, 1 / (0.3 * 0.41 * y)}; };
  const auto distance = [](double y) { return y; };
  constexpr double y = 2, nu = 1e-12;
  const Pair sources = Sst::sources<double>({1, nu, log_layer(y)}, in_shear(1 / (0.41 * y), y), plain);
  const Pair diffusion = diffusion_at(log_layer, distance, nu, y, 1e-3);
  EXPECT_NEAR(sources[0] + diffusion[0], 0, 1e-9);
  EXPECT_NEAR(sources[1] / diffusion[1], -1, 1e-5);
}

TEST(Sst, DiffusesAsPublishedFarFromWalls) {
  const auto profile = [](double y) { return Pair{2 + std::sin(y), 3 + y * y}; };
  const auto far = [](double /*y*/) { return 1e9; };
  constexpr double y = 0.6, h = 1e-3;
  const auto flux = [&](double at) { return (1 + 0.856 * profile(at)[0] / profile(at)[1]) * 2 * at; };
  const double cross = 2 * 0.856 / profile(y)[1] * std::cos(y) * 2 * y;
  EXPECT_NEAR(diffusion_at(profile, far, 1, y, h)[1], (flux(y + h) - flux(y - h)) / (2 * h) + cross, 1e-5);
}

TEST(Sst, LimitsTheShearStressToAShareOfKInsideALayerOnly) {
  const LocalFlow<double, 2> flow{1, 1e-9, {4, 1}};
  EXPECT_NEAR(50 * Sst::eddy_viscosity(flow, in_shear(50, 0.1), plain), 0.31 * 4, 1e-12);
  EXPECT_NEAR(Sst::eddy_viscosity(flow, in_shear(50, 1e9), plain), 4, 1e-12);
}

TEST(Sst, ProducesNothingFromPureStrainWithTheVorticityFormAndALimitedAmountWithTheOther) {
  const Surroundings<double, 2> stagnation{{100, 0}, {0, -100}, {}, 0, {0}, {}};
  const LocalFlow<double, 2> flow{1, 1e-9, {4, 1}};
  Constants constants = plain;
  EXPECT_NEAR(Sst::sources(flow, stagnation, constants)[0], (20 - 1) * 0.09 * 4, 1e-12);
  constants.turbulence.production = SstProduction::vorticity;
  EXPECT_NEAR(Sst::sources(flow, stagnation, constants)[0], -0.09 * 4, 1e-12);
}

}  // namespace
}  // namespace steadfast
