#include "analysis/oscillation.hpp"

#include <algorithm>
#include <cmath>
#include <span>

namespace steadfast {
namespace {

/// A smaller swing of a coefficient may be what the steps leave unsolved.
constexpr double least_amplitude = 1e-6;

struct Signal {
  std::span<const TimedForces> samples;
  double Forces::*force;

  double operator[](std::size_t k) const { return samples[k].forces.*force; }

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

  /// The times at which it rises through a level, each after a fall of `dip` below it, so that ripples do not count.
  std::vector<double> rises_through(double level, double dip) const {
    std::vector<double> times;
    bool has_dipped = false;
    for (std::size_t k = 1; k < samples.size(); ++k) {
      const double before = (*this)[k - 1];
      has_dipped = has_dipped || before < level - dip;
      if (!has_dipped || (*this)[k] < level) continue;
      times.push_back(std::lerp(samples[k - 1].time, samples[k].time, (level - before) / ((*this)[k] - before)));
      has_dipped = false;
    }
    return times;
  }
};

Oscillation oscillation_of(const Signal& signal, double passing_time) {
  const auto value = [&](const TimedForces& sample) { return sample.forces.*signal.force; };
  const auto [low, high] = std::ranges::minmax(signal.samples, {}, value);
  Oscillation found{signal.mean(signal.samples.front().time, signal.samples.back().time),
                    0.5 * (value(high) - value(low))};
  const std::vector<double> rises = signal.rises_through(found.mean, 0.1 * found.amplitude);
  if (rises.size() < 2 || found.amplitude < least_amplitude) return found;
  found.mean = signal.mean(rises.front(), rises.back());
  const double frequency = static_cast<double>(rises.size() - 1) / (rises.back() - rises.front());
  found.frequency = frequency;
  found.strouhal = frequency * passing_time;
  return found;
}

}  // namespace

std::optional<ForceStatistics> statistics_of(const std::vector<TimedForces>& history, double passing_time) {
  if (history.size() < 2) return std::nullopt;
  const auto samples = std::span(history).subspan((history.size() - 1) / 2);
  ForceStatistics statistics{samples.front().time, samples.back().time, {}};
  for (const auto& [name, force] : {std::pair{"cl", &Forces::cl}, {"cd", &Forces::cd}, {"cm", &Forces::cm}})
    statistics.forces.emplace_back(name, oscillation_of({samples, force}, passing_time));
  return statistics;
}

}  // namespace steadfast
