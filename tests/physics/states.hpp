#pragma once

#include <gmock/gmock.h>

#include <random>
#include <vector>

#include "physics/fluid/fluids.hpp"

namespace steadfast::sample {

using Gas = State<double>;
using Unit = Direction<double>;

/// A face with a state on each side.
struct Face {
  Gas left, right;
  Unit n;
};

/// Faces of every direction, with flow through them either way, from rest to Mach 3.
inline std::vector<Face> random_faces() {
  std::mt19937 engine(1);
  const auto between = [&](double low, double high) { return std::uniform_real_distribution(low, high)(engine); };
  const auto state = [&] { return Gas{between(0.5, 2), between(-2, 2), between(-2, 2), between(0.4, 2)}; };
  std::vector<Face> faces(200);
  for (Face& face : faces) {
    const double angle = between(0, 7);
    face = {state(), state(), {std::cos(angle), std::sin(angle)}};
  }
  return faces;
}

template <class Medium>
Gas of_fluid(Gas w) {
  if (!Medium::compressible) w.rho = 1;
  return w;
}

inline Constants default_constants() {
  return {.limiter_threshold = 1e-8, .entropy_fix = 0.1, .second_difference = 0.5, .fourth_difference = 1.0 / 64};
}

inline std::array<double, 4> numbers_of(const Gas& w) { return {w.rho, w.u, w.v, w.p}; }

template <std::size_t N>
auto is_near(const std::array<double, N>& expected, double tolerance = 1e-12) {
  return testing::Pointwise(testing::DoubleNear(tolerance), expected);
}

}  // namespace steadfast::sample
