#include "accelerate/accelerator.hpp"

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

constexpr int most_periods = 24;    ///< more save few steps, and each costs (unknowns + 1) / 2 vectors
constexpr int most_steps = 3;       ///< more are alike to within rounding
constexpr double late_share = 0.1;  ///< of a period

constexpr int lengths_tried = 3;

/// The steps after an extrapolation have gone astray if they end this many times above the norm before it.
constexpr double astray = 10;

/// An extrapolation that promises to leave more of the norm than this is dropped. With a single change to weigh, a
/// small gain is mostly that of a wave's phase, and the march gives it back with interest.
double least_promise(Corrections corrections) {
  return corrections == Corrections::steps || corrections == Corrections::periods ? 0.99 : 0.8;
}

int capacity_of(const AcceleratorPlan& plan) {
  if (plan.corrections == Corrections::periods) return plan.depth.value_or(most_periods);
  return plan.corrections == Corrections::steps ? plan.depth.value_or(most_steps) : 1;
}

/// The last steps of a period that are corrections of their own. They point at the present error as no long change
/// does, and an implicit step costs enough to pay for their images.
int single_steps_of(const AcceleratorPlan& plan) {
  constexpr double dear_step = 10;
  if (plan.corrections == Corrections::steps) return capacity_of(plan);
  return plan.corrections == Corrections::periods && !plan.depth && plan.step_cost >= dear_step ? 2 : 0;
}

/// Corrections that are kept pay again in later extrapolations. One weight for each variable soon leads the march in a
/// circle.
Backoff backoff_of(const AcceleratorPlan& plan) {
  if (plan.period) return {};
  if (plan.corrections == Corrections::periods) return {.first_caution = 2, .least_return = 1};
  if (plan.corrections == Corrections::one_change) return {.periods_to_go_round = 2, .least_kept = 1};
  return {};
}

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

Accelerator::Accelerator(Equations equations, Vec model, const AcceleratorPlan& plan)
    : equations_(std::move(equations)),
      plan_(plan),
      capacity_(capacity_of(plan)),
      subspace_(equations_, model, capacity_),
      schedule_(plan.period, plan.corrections == Corrections::steps ? capacity_ : 1, cost(), backoff_of(plan)),
      marked_(duplicate(model)),
      before_(duplicate(model)),
      move_(duplicate(model)),
      trial_residual_(duplicate(model)) {}

double Accelerator::cost() const {
  const int added = single_steps_of(plan_) + (plan_.corrections == Corrections::steps ? 0 : 1);
  return (added * subspace_.cost() + 1) / plan_.step_cost;
}

/// How many of a period's last steps its corrections cover.
int Accelerator::steps_in_corrections() const {
  if (plan_.corrections == Corrections::steps) return capacity_;
  if (plan_.corrections == Corrections::late_change) return static_cast<int>(std::ceil(late_share * period()));
  return period();
}

void Accelerator::mark(Vec state, Vec residual) {
  if (std::exchange(is_marked_, true)) {
    check(VecAYPX(marked_, -1, state));
    subspace_.add(marked_, state, residual);
  }
  check(VecCopy(state, marked_));
}

bool Accelerator::amend(Vec state, Vec residual) {
  const int steps_left = period() - ++steps_;
  if (steps_left > 0) {
    if (steps_left > steps_in_corrections()) return false;
    if (!is_marked_) {
      mark(state, residual);
    } else if (steps_left <= single_steps_of(plan_)) {
      mark(state, residual);
      equations_.residual(state, residual);
    }
    return false;
  }

  const double norm = norm_of(residual);
  const bool is_astray = norm_before_ && norm > astray * *norm_before_;
  if (!is_astray) mark(state, residual);
  const double reached = is_astray ? undo(state, residual) : extrapolate(state, residual, norm);
  schedule_.conclude(is_astray ? reached : norm, reached, cost());
  steps_ = 0;
  if (plan_.corrections == Corrections::periods && !is_astray) return reached != norm;
  subspace_.keep(0);
  is_marked_ = false;
  if (steps_in_corrections() == period()) mark(state, residual);
  return reached != norm;
}

/// Returns the norm that it leaves.
double Accelerator::extrapolate(Vec state, Vec residual, double norm) {
  depth_ = subspace_.depth();
  norm_before_.reset();
  check(VecCopy(state, before_));
  const double promise = subspace_.minimise(residual, move_);
  // After a wild transient, an image that overflowed would spoil every extrapolation for as long as it is kept.
  if (!(promise < 1)) subspace_.keep(0);
  for (int trial = 0; trial < lengths_tried && promise < least_promise(plan_.corrections); ++trial) {
    check(VecWAXPY(state, std::ldexp(1.0, -trial), move_, before_));
    if (!equations_.admit(state)) continue;
    equations_.residual(state, trial_residual_);
    const double reached = norm_of(trial_residual_);
    // The images are of the Jacobians of their own time. When half the promised fall is missing, the older ones go.
    const bool is_stale = !(reached < 0.5 * (1 + promise) * norm);
    if (trial == 0 && is_stale) subspace_.keep(plan_.depth ? depth_ - 1 : depth_ / 2);
    if (!(reached < norm)) continue;
    check(VecCopy(trial_residual_, residual));
    ++(trial == 0 ? extrapolations_.whole : extrapolations_.shortened);
    norm_before_ = norm;
    return reached;
  }
  ++extrapolations_.dropped;
  check(VecCopy(before_, state));
  equations_.residual(state, residual);
  return norm;
}

double Accelerator::undo(Vec state, Vec residual) {
  ++extrapolations_.undone;
  check(VecCopy(before_, state));
  equations_.residual(state, residual);
  return *std::exchange(norm_before_, std::nullopt);
}

}  // namespace steadfast
