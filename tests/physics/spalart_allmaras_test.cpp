#include "physics/turbulence/spalart_allmaras.hpp"

#include <gtest/gtest.h>

#include "core/dual.hpp"
#include "core/simd.hpp"

namespace steadfast {
namespace {

/// A free stream of this viscosity makes the model's variable nu-tilde itself.
constexpr Constants plain{.viscosity = 1};

template <class T>
T source(const T& nu_tilde, const T& nu, const T& vorticity, const Value<T>& inverse_distance_squared,
         const Constants& constants = plain) {
  const double unit = constants.viscosity;
  const Surroundings<T, 1> shear{{T(0.0), vorticity}, {T(0.0), T(0.0)}, {}, T(0.0), {inverse_distance_squared}, {}};
  return unit * SpalartAllmaras::sources<T>({T(1.0), nu, {nu_tilde * (1 / unit)}}, shear, constants)[0];
}

double eddy_viscosity(double nu_tilde, double nu) {
  return SpalartAllmaras::eddy_viscosity<double, 1>({1, nu, {nu_tilde}}, {}, plain);
}

/// SA-neg with note 1(c), from the equations and constants of NASA's Turbulence Modeling Resource, for nu = 1.
double published_source(double chi, double omega, double d) {
  constexpr double cb1 = 0.1355, k2 = 0.41 * 0.41, cw1 = cb1 / k2 + 1.622 * 1.5;
  if (chi < 0) return cb1 * (1 - 1.2) * omega * chi + cw1 * std::pow(chi / d, 2);
  const double fv1 = std::pow(chi, 3) / (std::pow(chi, 3) + std::pow(7.1, 3));
  const double s_bar = chi / (k2 * d * d) * (1 - chi / (1 + chi * fv1));
  const double s =
      s_bar >= -0.7 * omega ? omega + s_bar : omega + omega * (0.49 * omega + 0.9 * s_bar) / (-0.5 * omega - s_bar);
  const double r = s == 0 ? 10 : std::min(chi / (s * k2 * d * d), 10.0);
  const double g = r + 0.3 * (std::pow(r, 6) - r);
  const double fw = g * std::pow(65 / (std::pow(g, 6) + 64), 1.0 / 6);
  const double ft2 = 1.2 * std::exp(-0.5 * chi * chi);
  return cb1 * (1 - ft2) * s * chi - (cw1 * fw - cb1 / k2 * ft2) * std::pow(chi / d, 2);
}

/// The transport terms of the residual at x, per unit volume, from cells of width h.
template <class Profile>
double transport_at(const Profile& nu_tilde, double x, double h, double velocity) {
  constexpr double unit = 50;
  const auto face = [&](double at) {
    const double left = nu_tilde(at - h / 2) / unit;
    const double right = nu_tilde(at + h / 2) / unit;
    return transport(right - left, (right - left) / h, velocity,
                     SpalartAllmaras::diffusivities<double, 1>(
                         {{1, 1, {0.5 * (left + right)}}, {}, 0, {left}, {right}, 1, 1}, {.viscosity = unit})[0]);
  };
  return unit * (face(x + h / 2)[0] - face(x - h / 2)[1]) / h;
}

TEST(SpalartAllmaras, HasThePublishedSourceInEveryBranch) {
  using Pair = Simd<double, 2>;
  for (const double chi : {-30.0, -0.5, 0.0, 0.1, 1.0, 3.0, 8.0, 20.0, 3000.0}) {
    for (const double omega : {0.0, 1e-3, 0.3, 10.0, 1e4}) {
      for (const double d : {0.1, 3.0, 100.0}) {
        const double expected = published_source(chi, omega, d);
        const double tolerance = 1e-11 * (std::abs(chi) * omega + square(chi / d));
        constexpr double nu = 1e-6;
        EXPECT_NEAR(source(chi * nu, nu, omega * nu, 1 / (d * d), {.viscosity = nu}) / (nu * nu), expected, tolerance);
        EXPECT_NEAR(source<Pair>(chi, 1.0, omega, 1 / (d * d)).raw[0], expected, tolerance);
      }
    }
  }
}

TEST(SpalartAllmaras, HasThePublishedEddyViscosityInTheFreeStream) {
  EXPECT_NEAR(eddy_viscosity(3.0, 1.0), 0.210438, 1e-6);
  EXPECT_NEAR(eddy_viscosity(5.0, 1.0), 1.294234, 1e-6);
  EXPECT_EQ(eddy_viscosity(-5.0, 1.0), 0);
}

TEST(SpalartAllmaras, TakesOverAnotherModelsEddyViscosity) {
  const auto taken = [](double eddy) {
    return SpalartAllmaras::with_eddy_viscosity<1>(eddy, {1, 1, {}}, {}, plain)[0];
  };
  for (const double eddy : {0.3, 2.0, 40.0, 5000.0}) EXPECT_NEAR(eddy_viscosity(taken(eddy), 1) / eddy, 1, 0.01);
  EXPECT_EQ(taken(0), plain.turbulence.nu_tilde);
}

TEST(SpalartAllmaras, IsSolvedByTheLawOfTheWall) {
  // In wall units nu-tilde is 0.41 y from the wall through the log layer, and the total shear stress is 1.
  const auto nu_tilde = [](double y) { return 0.41 * y; };
  for (const double y : {0.5, 2.0, 5.0, 12.0, 30.0, 100.0, 1e4}) {
    const double vorticity = 1 / (1 + eddy_viscosity(nu_tilde(y), 1.0));
    EXPECT_NEAR(transport_at(nu_tilde, y, 0.1 * y, 0), source(nu_tilde(y), 1.0, vorticity, 1 / (y * y)), 1e-10) << y;
  }
}

TEST(SpalartAllmaras, DiffusesAsPublishedOnBothSidesOfZero) {
  for (const double level : {4.0, -4.0}) {
    const auto nu_tilde = [&](double x) { return level + std::sin(x); };
    const auto flux = [&](double x) {
      const double chi = nu_tilde(x);
      return (1 + chi * (chi < 0 ? (16 + std::pow(chi, 3)) / (16 - std::pow(chi, 3)) : 1)) * std::cos(x);
    };
    constexpr double x = 0.6, h = 1e-3;
    const double diffusion = 1.5 * ((flux(x + h) - flux(x - h)) / (2 * h) + 0.622 * square(std::cos(x)));
    EXPECT_NEAR(transport_at(nu_tilde, x, h, 0), -diffusion, 1e-5);
  }
}

TEST(SpalartAllmaras, IsAdvectedFromUpstream) {
  const auto step = [](double x) { return x < 0.5 ? 1.0 : 4.0; };
  const auto advection = [&](double x, double u) { return transport_at(step, x, 1, u) - transport_at(step, x, 1, 0); };
  EXPECT_NEAR(advection(0, 2), 0, 1e-13);
  EXPECT_NEAR(advection(1, 2), 6, 1e-13);
  EXPECT_NEAR(advection(0, -2), -6, 1e-13);
  EXPECT_NEAR(advection(1, -2), 0, 1e-13);
}

TEST(SpalartAllmaras, HasASourceWithOneSlopeAtZero) {
  using Tangent = Dual<double, 1>;
  const auto slope = [](double chi) { return source<Tangent>(Tangent::variable(chi, 0), 1.0, 2.0, 0.3).slope[0]; };
  EXPECT_NEAR(slope(1e-9), slope(-1e-9), 1e-7);
}

}  // namespace
}  // namespace steadfast
