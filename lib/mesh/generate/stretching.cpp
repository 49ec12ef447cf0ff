#include "mesh/generate/stretching.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/bisect.hpp"

namespace steadfast {
namespace {

constexpr double nearly_uniform = 1e-9;
constexpr double strongest = 60;  // e^60 exceeds any ratio of lengths that doubles can hold in one grid

template <class Map>
Stations sampled(int cells, double length, Map map) {
  Stations stations(cells + 1, 0.0);
  for (int k = 1; k < cells; ++k) stations[k] = length * map(static_cast<double>(k) / cells);
  stations[cells] = length;
  return stations;
}

/// The exponential map of [0, 1] onto itself that starts with a given slope.
auto exponential_map(double slope) {
  const double rate = bisect(slope < 1 ? 0 : -strongest, slope < 1 ? strongest : 0,
                             [&](double k) { return std::expm1(k) / k - 1 / slope; });
  return [rate](double t) { return std::expm1(rate * t) / std::expm1(rate); };
}

/// The map of [0, 1] onto itself that is symmetric about its middle and has a given slope at both ends.
auto symmetric_map(double slope) {
  const double strength = slope < 1
                              ? bisect(0, strongest, [&](double d) { return std::sinh(d) / d - 1 / slope; })
                              : bisect(0, std::numbers::pi, [&](double d) { return 1 / slope - std::sin(d) / d; });
  return [slope, strength](double t) {
    if (std::abs(slope - 1) < nearly_uniform) return t;
    const double half = strength / 2;
    // (1 + tanh(d (t - 1/2)) / tanh(d/2)) / 2, in a form that does not cancel near the wall.
    if (slope < 1) return std::sinh(strength * t) / (2 * std::sinh(half) * std::cosh(strength * t - half));
    return std::sin(strength * t) / (2 * std::sin(half) * std::cos(strength * t - half));
  };
}

}  // namespace

Stations uniform(int cells, double length) {
  return sampled(cells, length, [](double t) { return t; });
}

Stations geometric(int cells, double length, double spacing) {
  return sampled(cells, length, exponential_map(spacing * cells / length));
}

Stations to_far_field(int cells, double length, double spacing) {
  const double slope = spacing * cells / length;
  const double hurry = 0.2 * std::max(0.0, 1 - slope);
  const auto exponential = exponential_map(slope / (1 - hurry));
  return sampled(cells, length, [&](double t) { return exponential(std::lerp(t, std::pow(t, 6), hurry)); });
}

Stations tiered(int cells, double length, double spacing, std::span<const Tier> tiers) {
  // Nodes lie at even steps of this count. They are evenly spaced within `core` of the start.
  const auto count = [&](double distance, double core) {
    double sum = tiers[0].density * std::log1p(distance / core);
    for (std::size_t k = 1; k < tiers.size(); ++k)
      sum += (tiers[k].density - tiers[k - 1].density) * std::log1p(distance / (tiers[k].height + core));
    return sum;
  };
  const auto search = [&](const auto& rising) {
    return length *
           std::exp(bisect(-strongest, 20, [&](double logarithm) { return rising(length * std::exp(logarithm)); }));
  };
  const double core = search([&](double trial) {
    const double tiny = 1e-12 * trial;
    return count(length, trial) / cells * tiny / count(tiny, trial) - spacing;
  });
  return sampled(cells, length, [&, total = count(length, core)](double t) {
    return search([&](double distance) { return count(distance, core) - t * total; }) / length;
  });
}

Stations two_sided(int cells, double length, double first_spacing, double last_spacing) {
  const auto symmetric = symmetric_map(std::sqrt(first_spacing * last_spacing) * cells / length);
  const double bias = std::sqrt(last_spacing / first_spacing);
  return sampled(cells, length, [&](double t) {
    const double u = symmetric(t);
    return u / (bias + (1 - bias) * u);
  });
}

Stations both_ends(int cells, double length, double spacing) { return two_sided(cells, length, spacing, spacing); }

Stations one_end(int cells, double length, double spacing) {
  const auto symmetric = symmetric_map(spacing * cells / length);
  return sampled(cells, length, [&](double t) { return 2 * symmetric(t / 2); });
}

Stations leading_to_zero(Stations stations) {
  std::reverse(stations.begin(), stations.end());
  for (double& station : stations) station = 0 - station;
  return stations;
}

Stations joined(Stations head, const Stations& tail) {
  const double shift = head.back() - tail.front();
  for (std::size_t k = 1; k < tail.size(); ++k) head.push_back(tail[k] + shift);
  return head;
}

int share_of(int cells, double fraction) {
  constexpr int coarsest = 12;  // fewer cells than this could not be shared in about the wanted proportion
  if (cells % 2 == 0 && cells / 2 >= coarsest) return 2 * share_of(cells / 2, fraction);
  return std::max(1, static_cast<int>(std::lround(fraction * cells)));
}

}  // namespace steadfast
