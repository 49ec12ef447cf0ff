#include "solve/continuation/path.hpp"

#include <algorithm>
#include <numbers>

#include "core/collective.hpp"
#include "discrete/functionals/forces.hpp"
#include "discrete/state/admissible.hpp"
#include "solve/continuation/turning_points.hpp"

namespace steadfast {
namespace {

/// The next step is no better for a larger fall of the residual. On an arc, the second gives the angle to 0.01 degrees.
constexpr double rough_fall = 1e-2, fall_on_arc = 1e-3;

/// Of steps in the arclength, whose unit is the change of the velocities when a uniform stream turns by a degree. An
/// attached flow moves about 2.5 of these in a degree, and a stall takes about 30.
constexpr double longest_arc = 12, shortest_arc = 0.4;

/// A step of the parameter alone is halved down to this share of the way.
constexpr double shortest_share = 0.1;

/// Near a fold, Newton's method must make a rough solution in so many steps, or a shorter step is cheaper. After one
/// that took at most the second number, one that is longer by the factor `growth` is.
constexpr int most_corrections = 10, few_corrections = 5;
constexpr double growth = 1.5;

/// A step covers at most this share of the way to the fold that the growth of the tangent foretells. One that passes a
/// fold is at most this long, so that a parabola finds its angle.
constexpr double share_to_fold = 0.8, arc_at_fold = 3;

/// A correction that is this many times as long as its prediction has probably found another branch.
constexpr double longest_correction = 1.5;

/// Adds `distance` times `direction` to the state, as far as each cell stays physical.
void move_along(Problem& problem, Vec direction, double distance) {
  const OwnedVec correction = copy_of(direction);
  check(VecScale(correction, -distance));
  limit_correction(problem.residual, problem.state, correction);
  check(VecAYPX(correction, -1, problem.state));
  if (is_physical(problem.residual, correction)) check(VecCopy(correction, problem.state));
}

OwnedVec difference(Vec a, Vec b) {
  OwnedVec result = duplicate(a);
  check(VecWAXPY(result, -1, b, a));
  return result;
}

/// The product with this vector is the scalar product with `change` that the arclength is measured by.
OwnedVec weighted(const Problem& problem, Vec change) {
  const double unit = problem.equations().stream().constants.flow_speed * std::numbers::pi / 180;
  OwnedVec weights = copy_of(change);
  for (int e = 0; e < problem.layout.unknowns; ++e)
    check(VecStrideScale(weights, e, e == 1 || e == 2 ? 1 / (square(unit) * problem.layout.cell_count()) : 0));
  return weights;
}

}  // namespace

Corrector Corrector::roughly() const {
  Corrector rough = *this;
  rough.target.drop = std::max(target.drop, rough_fall);
  return rough;
}

// A shock moves from cell to cell with a small fold at each, and a march cannot converge on an unstable branch.
bool may_fold(const Problem& problem) {
  const FlowEquations& equations = problem.equations();
  return equations.model()->viscous && !equations.expects_shocks() && !equations.model()->predicts_transition &&
         problem.settings.method->has(MethodTraits::sequences);
}

Path::Path(Problem& problem, Family family, double value)
    : problem_(problem),
      family_(std::move(family)),
      may_fold_(family_.is_angle && may_fold(problem)),
      state_(copy_of(problem.state)),
      reach_(may_fold_ ? longest_arc : family_.first_step) {
  problem_.residual.set_flow(family_.flow_at(value));
  stations_.push_back({0, value, forces_of(problem_.residual, state_)});
}

Linearisation& Path::linearisation() {
  if (!linearisation_)
    linearisation_.emplace(
        problem_,
        Linearisation::Plan{
            .prefix = "tangent_", .krylov_vectors = 100, .most_iterations = 600, .least_progress = 0.5, .slack = 100});
  return *linearisation_;
}

OwnedVec Path::slope_of_residual() {
  const double h = family_.difference_step.value_or(0);
  OwnedVec slope = duplicate(state_);
  const OwnedVec below = duplicate(state_);
  problem_.residual.set_flow(family_.flow_at(here().value - h));
  problem_.evaluate(state_, below);
  problem_.residual.set_flow(family_.flow_at(here().value + h));
  problem_.evaluate(state_, slope);
  check(VecAXPBY(slope, -0.5 / h, 0.5 / h, below));
  restore();
  return slope;
}

bool Path::has_tangent(double tolerance, double range) {
  if (!family_.difference_step) return false;
  if (std::abs(here().value - tangent_at_) <= range && !(tangent_tolerance_ > tolerance))
    return tangent_tolerance_ <= tolerance;
  if (std::isnan(tangent_tolerance_)) tangent_ = problem_.layout.make_vector();
  const OwnedVec source = slope_of_residual();
  check(VecScale(source, -1));
  linearisation().update(problem_.residual.is_closed() ? 1e-9 : 0);
  const bool is_accurate = linearisation().refine(source, tangent_, tolerance);
  problem_.work.linear_iterations += linearisation().system().new_iterations();
  tangent_at_ = here().value;
  tangent_tolerance_ = is_accurate ? tolerance : NAN;
  return is_accurate;
}

Forces Path::slope(double tolerance, double range) {
  Forces slope;
  slope.values.fill(has_tangent(tolerance, range) ? 0 : NAN);
  const double h = family_.difference_step.value_or(0);
  const OwnedVec shifted = duplicate(state_);
  for (const double sign : {1, -1}) {
    problem_.residual.set_flow(family_.flow_at(here().value + sign * h));
    check(VecWAXPY(shifted, sign * h, tangent_, state_));
    slope.add(forces_of(problem_.residual, shifted), sign / (2 * h));
  }
  restore();
  return slope;
}

double Path::length_of(Vec change) const { return std::sqrt(dot(weighted(problem_, change), change)); }

void Path::predict(double value) {
  const double step = value - here().value;
  if (is_on_arc_) {
    move_along(problem_, difference(state_, state_before_), step / (here().value - stations_.end()[-2].value));
  } else if (std::abs(step) <= range_of_tangent && family_.is_angle) {
    if (has_tangent(rough_tangent, range_of_tangent)) move_along(problem_, tangent_, step);
  } else if (has_tangent(rough_tangent, range_of_tangent)) {
    move_along(problem_, predictor_.step(here().value, value, state_, tangent_), 1);
    tangent_at_ = NAN;  // it is now a guess at the next
  }
  problem_.residual.set_flow(family_.flow_at(value));
}

/// The arclength that is expected from here to `value`. It is infinite if the path leads away from that.
double Path::arc_to(double value) {
  const double gap = value - here().value;
  const Station& before = stations_[std::max<std::size_t>(stations_.size(), 2) - 2];
  const double last_step = here().value - before.value, last_arc = here().distance - before.distance;
  if (is_on_arc_) return last_step * sense_ > 0 ? last_arc * std::abs(gap / last_step) : HUGE_VAL;
  sense_ = std::copysign(1.0, gap);
  if (!has_tangent(rough_tangent, range_of_tangent)) return 0;
  // Near a fold the angle is a parabola in the arclength, and the slopes of the last step and of the tangent fix it.
  const double pace = length_of(tangent_), slowing = std::abs(last_step) / last_arc - 1 / pace;
  if (last_step * sense_ > range_of_tangent && slowing > 0)
    reach_ = std::min(reach_, std::max(share_to_fold * last_arc / (4 * pace * slowing), arc_at_fold));
  return pace * std::abs(gap);
}

std::optional<Ending> Path::step_towards(double value, const Corrector& corrector) {
  const double gap = value - here().value, whole_way = std::abs(value - stations_[0].value);
  for (;;) {
    const double needed = may_fold_ ? arc_to(value) : std::abs(gap);
    std::optional<Ending> ending;
    if (needed > 1.01 * reach_ && may_fold_) {
      ending = step_along_arc(corrector);
    } else {
      const bool arrives = needed <= 1.01 * reach_;
      const double next = arrives ? value : here().value + std::copysign(reach_, gap);
      predict(next);
      ending = correct(arrives ? corrector : corrector.roughly(), next);
    }
    if (!ending) return std::nullopt;
    restore();
    reach_ = std::min(reach_, needed) / 2;
    const bool goes_on = ending->is_avoidable() && reach_ >= (may_fold_ ? shortest_arc : shortest_share * whole_way);
    if (goes_on) continue;
    reach_ = may_fold_ ? longest_arc : family_.first_step;
    return ending;
  }
}

// The angle is steered against any departure from the prediction along the path. So the solution lies in a plane across
// the path, as in Keller's method, and Newton's matrix stays regular at a fold. The branch between two folds, which is
// unstable in time, becomes stable too.
std::optional<Ending> Path::step_along_arc(Corrector corrector) {
  corrector.target.drop = std::max(corrector.target.drop, fall_on_arc);
  const OwnedVec direction = is_on_arc_ ? difference(state_, state_before_) : copy_of(tangent_);
  const double per_length = (is_on_arc_ ? 1 : sense_) / length_of(direction);
  const double turn = is_on_arc_ ? here().value - stations_.end()[-2].value : 1;
  Steering steering{family_.flow_at, slope_of_residual(), weighted(problem_, direction)};
  check(VecScale(steering.gain, -sense_ * per_length));
  move_along(problem_, direction, reach_ * per_length);
  steering.offset = here().value + turn * reach_ * per_length - dot(steering.gain, problem_.state);
  problem_.steering = std::move(steering);
  problem_.steer(problem_.state);
  std::optional<Ending> ending = correct(corrector, NAN);
  problem_.steering.reset();
  return ending;
}

/// Makes a station of the prediction, at `value` unless that is steered.
std::optional<Ending> Path::correct(Corrector corrector, double value) {
  const OwnedVec prediction = copy_of(problem_.state);
  const int steps_before = corrector.driver.last().iteration;
  corrector.target.near_solution = true;
  if (may_fold_) corrector.target.trial = {most_corrections, rough_fall};
  if (std::optional<Ending> ending = corrector()) return ending;
  const double length = length_of(difference(problem_.state, state_));
  const double stray = length_of(difference(problem_.state, prediction));
  const double predicted = length_of(difference(prediction, state_));
  if (may_fold_ && predicted > 0 && stray > longest_correction * std::max(predicted, 1.0))
    return Ending{Status::stopped, "the step has left the branch", Ending::Cause::stall};

  const bool is_steered = problem_.steering.has_value();
  if (is_steered) value = problem_.steering->value_at(problem_.state);
  const bool has_overshot = may_fold_ && !is_steered && sense_ * (here().value - value) >= 0;
  const Station station{here().distance + (has_overshot ? -length : length), value,
                        forces_of(problem_.residual, problem_.state)};
  if (is_steered && reach_ > arc_at_fold && turns_back_before(stations_, station))
    return Ending{Status::stopped, "the step has leapt over a fold", Ending::Cause::stall};

  is_on_arc_ = is_steered;
  if (may_fold_ && (!is_on_arc_ || corrector.driver.last().iteration - steps_before <= few_corrections))
    reach_ = std::min(growth * reach_, longest_arc);
  if (has_overshot) stations_.pop_back();
  if (!has_overshot) state_before_ = std::move(state_);
  state_ = copy_of(problem_.state);
  stations_.push_back(station);
  return std::nullopt;
}

std::optional<Ending> Path::go_to(double value, const Corrector& corrector) {
  std::optional<Ending> ending;
  do {
    ending = step_towards(value, corrector);
  } while (!ending && here().value != value);
  return ending;
}

void Path::step_back() {
  stations_.pop_back();
  state_ = std::move(state_before_);
  is_on_arc_ = false;
  predictor_.forget();
  restore();
}

void Path::restore() {
  check(VecCopy(state_, problem_.state));
  problem_.residual.set_flow(family_.flow_at(here().value));
}

}  // namespace steadfast
