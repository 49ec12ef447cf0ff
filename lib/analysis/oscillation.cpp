#include "analysis/oscillation.hpp"

#include <algorithm>
#include <cmath>
#include <span>

namespace steadfast {
namespace {

/// A smaller swing of a coefficient may be what the steps leave unsolved.
constexpr double least_amplitude = 1e-6;

/// A force has settled if its extremes drift by less than these shares of its range and of its size.
constexpr double largest_drift = 0.02, least_drift = 1e-4;

struct Signal {
  std::span<const TimedForces> samples;
  const Functional& force;

  double operator[](std::size_t k) const { return samples[k].forces[force]; }

  /// Of the line through the samples.
  double mean(double from, double to) const {
    double sum = 0;
    for (std::size_t k = 1; k < samples.size(); ++k) {
      const double start = std::max(samples[k - 1].time, from);
      const double end = std::min(samples[k].time, to);
      const double share = (0.5 * (start + end) - samples[k - 1].time) / (samples[k].time - samples[k - 1].time);
      sum += std::max(end - start, 0.0) * std::lerp((*this)[k - 1], (*this)[k], share);
    }
    return sum / (to - from);
  }

  /// The times at which it passes a level, each after it was `dip` short of it, so that ripples do not count. With a
  /// negative `dip` it passes downwards.
  std::vector<double> passes(double level, double dip) const {
    std::vector<double> times;
    bool has_dipped = false;
    for (std::size_t k = 1; k < samples.size(); ++k) {
      const double before = (*this)[k - 1];
      has_dipped = has_dipped || (level - before) / dip > 1;
      if (!has_dipped || (level - (*this)[k]) / dip > 0) continue;
      times.push_back(std::lerp(samples[k - 1].time, samples[k].time, (level - before) / ((*this)[k] - before)));
      has_dipped = false;
    }
    return times;
  }

  /// The least and the greatest value.
  std::pair<double, double> range() const {
    const auto [low, high] =
        std::ranges::minmax(samples, {}, [&](const TimedForces& sample) { return sample.forces[force]; });
    return {low.forces[force], high.forces[force]};
  }

  /// Both halves span the same range.
  bool is_settled() const {
    const auto [low, high] = Signal{samples.first(samples.size() / 2 + 1), force}.range();
    const auto [later_low, later_high] = Signal{samples.subspan(samples.size() / 2), force}.range();
    const double drift = std::max(std::abs(later_low - low), std::abs(later_high - high));
    return drift < largest_drift * (later_high - later_low) + least_drift * std::max(std::abs(later_high), 0.1);
  }
};

Oscillation oscillation_of(const Signal& signal, double passing_time) {
  const auto [low, high] = signal.range();
  Oscillation found{signal.mean(signal.samples.front().time, signal.samples.back().time), 0.5 * (high - low)};
  if (found.amplitude < least_amplitude) return found;
  std::vector<double> passes = signal.passes(found.mean, 0.1 * found.amplitude);
  if (passes.size() < 2) passes = signal.passes(found.mean, -0.1 * found.amplitude);
  if (passes.size() < 2) return found;
  found.mean = signal.mean(passes.front(), passes.back());
  const double frequency = static_cast<double>(passes.size() - 1) / (passes.back() - passes.front());
  found.frequency = frequency;
  found.strouhal = frequency * passing_time;
  return found;
}

}  // namespace

std::optional<ForceStatistics> statistics_of(const std::vector<TimedForces>& history, double passing_time) {
  if (history.size() < 2) return std::nullopt;
  auto samples = std::span(history).subspan((history.size() - 1) / 2);
  bool is_settled = false;
  constexpr std::size_t fewest_samples = 4;
  for (const std::size_t eighths : {4, 3, 2, 1}) {
    const auto last = std::span(history).last(history.size() * eighths / 8);
    const auto settles = [&](const Functional& force) {
      return !force.is_tabulated || Signal{last, force}.is_settled();
    };
    is_settled = last.size() >= fewest_samples && std::ranges::all_of(functionals, settles);
    if (!is_settled) continue;
    samples = last;
    break;
  }
  ForceStatistics statistics{samples.front().time, samples.back().time, is_settled, {}};
  for (const Functional& force : functionals) {
    if (force.is_tabulated) statistics.forces.emplace_back(force.name, oscillation_of({samples, force}, passing_time));
  }
  return statistics;
}

}  // namespace steadfast
