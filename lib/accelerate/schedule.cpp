#include "accelerate/schedule.hpp"

#include <algorithm>
#include <cmath>

namespace steadfast {
namespace {

/// Shorter periods make corrections that are too much alike; longer ones wait for what is already known.
constexpr double periods_per_time_constant = 4;

/// So that extrapolations that pay take at most this share of the time of the steps.
constexpr double largest_overhead = 0.2;

constexpr std::size_t periods_remembered = 8;
constexpr double largest_growth = 1.3;  ///< of the period, for a slower rate
constexpr double retreat = 1.5;         ///< its growth after an extrapolation that did not pay
constexpr double longest_period = 1e6;

}  // namespace

Schedule::Schedule(std::optional<int> period, int shortest, double cost, Backoff backoff)
    : given_(period), shortest_(shortest), backoff_(backoff), caution_(period ? 1 : backoff.first_caution) {
  choose(cost);
}

double Schedule::time_constant() const {
  const double fall = std::log(recent_.front().norm / recent_.back().norm);
  return fall > 0 ? static_cast<double>(recent_.back().step - recent_.front().step) / fall : HUGE_VAL;
}

/// The steps give back what the extrapolations gain: these lead the march back to where it was.
bool Schedule::is_going_round() const {
  if (std::ssize(recent_) < backoff_.periods_to_go_round) return false;
  const auto first = recent_.end() - backoff_.periods_to_go_round;
  double gains = 0;
  for (auto record = first + 1; record != recent_.end(); ++record) gains += record->gain;
  return std::log(first->norm / recent_.back().norm) < backoff_.least_kept * gains;
}

void Schedule::conclude(double before, double after, double cost) {
  steps_ += period_;
  const double gain = std::log(before / after);
  recent_.push_back({steps_, after, gain});
  if (recent_.size() > periods_remembered) recent_.pop_front();
  const bool paid =
      !is_going_round() && gain > backoff_.least_return * cost / (recent_.size() > 1 ? time_constant() : period_);
  caution_ = paid ? std::max(caution_ / retreat, 1.0) : std::min(caution_ * retreat, longest_period);
  choose(cost);
}

void Schedule::choose(double cost) {
  double period = caution_ * (given_ ? *given_ : cost / largest_overhead);
  if (!given_ && recent_.size() > 1) {
    period = std::max(period, std::min(time_constant() / periods_per_time_constant, largest_growth * period_));
  }
  period_ = std::max(shortest_, static_cast<int>(std::ceil(std::min(period, longest_period))));
}

}  // namespace steadfast
