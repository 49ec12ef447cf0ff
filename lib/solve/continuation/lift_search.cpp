#include "solve/continuation/lift_search.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "solve/continuation/predictor.hpp"

namespace steadfast {
namespace {

constexpr double largest_turn = 2;     // degrees
constexpr double smallest_turn = 0.1;  // to which a search that overshoots the greatest lift is narrowed
constexpr double largest_angle = 45;
constexpr double rough_tangent = 1e-2;
constexpr double finest_tangent = 1e-5;
constexpr double tangent_range = 0.2;        // degrees over which one tangent serves
constexpr double thin_airfoil_slope = 0.11;  // of the lift, per degree
constexpr int most_rounds = 60;

/// The relative residual below which the lifts of two angles can be compared.
constexpr double settled_residual = 1e-6;
constexpr double coarse_tolerance = 1e-5;

/// A round converges to this times the error in lift that its turn removes.
constexpr double residual_per_lift = 1e-4;

// A coarse grid stalls late or never, so it leaves the end of the lift curve to the finest.
constexpr double largest_coarse_angle = 12;
constexpr double least_coarse_slope = 0.5;  // of its first

/// Newton's method for the angle, interleaved with the stepper: each round converges the flow only as far as the
/// error in lift warrants, then turns the stream and moves the state along its tangent.
class LiftSearch {
 public:
  LiftSearch(Hierarchy& grids, int level, Stepper& stepper, Driver& driver)
      : grids_(grids),
        problem_(grids[level]),
        stepper_(stepper),
        driver_(driver),
        tangent_(problem_),
        best_state_(copy_of(problem_.state)),
        target_(*grids_.setup().flow.lift),
        tolerance_(level == 0 ? problem_.settings.tolerance : coarse_tolerance),
        lift_tolerance_(level == 0 ? 100 * tolerance_ : 0.01),
        is_coarse_(level > 0) {}

  std::optional<Ending> run(Target start) {
    start.tolerance = std::max(tolerance_, settled_residual);
    start.drop = 0;
    std::optional<Ending> ending = driver_.converge(stepper_, start);
    for (int round = 0; round < most_rounds; ++round) {
      if (ending && (!best_ || driver_.is_interrupted())) return ending;
      const double error = target_ - driver_.last().forces.cl();
      const bool on_target = std::abs(error) <= lift_tolerance_;
      const bool was_arriving =
          ending && driver_.last().residual <= settled_residual && std::abs(error) < std::abs(best_->error);
      if (was_arriving) return ending;
      if (!ending && on_target && driver_.last().residual <= tolerance_) return std::nullopt;

      const bool overshot = ending || (best_ && std::abs(error) > std::abs(best_->error) && std::abs(error) > 1e-3);
      if (overshot) {
        go_back();
        reach_ /= 2;
        if (reach_ < smallest_turn) break;
      } else {
        // A small turn that leaves over a tenth of the error shows that the tangent was too rough.
        if (best_ && std::abs(error) > 0.1 * std::abs(best_->error) &&
            std::abs(alpha() - best_->alpha) < tangent_range) {
          tangent_tolerance_ = std::max(0.03 * tangent_tolerance_, finest_tangent);
          tangent_alpha_.reset();
        }
        if (best_ && alpha() != best_->alpha) secant_ = (best_->error - error) / (alpha() - best_->alpha);
        best_ = {alpha(), error};
        check(VecCopy(problem_.state, best_state_));
      }
      if (!turn_towards_target()) break;
      const double needed = std::min(settled_residual, residual_per_lift * std::abs(best_->error));
      ending = driver_.converge(stepper_, {true, std::max(tolerance_, needed)});
    }
    return give_up();
  }

 private:
  struct Point {
    double alpha, error;
  };

  double alpha() const { return grids_.setup().flow.alpha; }
  void set_alpha(double degrees) { grids_.set_flow(with_value(grids_.setup(), Parameter::alpha, degrees)); }

  void go_back() {
    set_alpha(best_->alpha);
    check(VecCopy(best_state_, problem_.state));
  }

  bool turn_towards_target() {
    if (!tangent_alpha_ || std::abs(alpha() - *tangent_alpha_) > tangent_range) {
      slope_ = tangent_.solve(Parameter::alpha, tangent_tolerance_).cl();
      tangent_alpha_ = alpha();
    }
    // A tangent whose solve failed can point anywhere, so the lifts found so far must give the slope.
    if (!tangent_.is_accurate()) slope_ = secant_;
    if (first_slope_ == 0) first_slope_ = slope_;
    if (!(std::abs(slope_) > 1e-9) || (is_coarse_ && slope_ / first_slope_ < least_coarse_slope)) return false;
    const double turn = std::clamp(best_->error / slope_, -reach_, reach_);
    if (std::abs(alpha() + turn) > (is_coarse_ ? largest_coarse_angle : largest_angle)) return false;
    if (tangent_.is_accurate()) move_along(problem_, tangent_.direction(), turn);
    set_alpha(alpha() + turn);
    return true;
  }

  Ending give_up() {
    go_back();
    const std::optional<Ending> last = driver_.converge(stepper_, {true, tolerance_});
    return {Status::stopped,
            fmt::format("flow.lift = {} was not reached; the nearest found is cl = {:.6g} at {:.4g} degrees{}", target_,
                        driver_.last().forces.cl(), alpha(), last ? "; " + last->reason : "")};
  }

  Hierarchy& grids_;
  Problem& problem_;
  Stepper& stepper_;
  Driver& driver_;
  Tangent tangent_;
  std::optional<double> tangent_alpha_;
  double tangent_tolerance_ = rough_tangent;
  double slope_ = 0;
  double secant_ = thin_airfoil_slope;
  double first_slope_ = 0;
  std::optional<Point> best_;
  OwnedVec best_state_;
  double reach_ = largest_turn;
  double target_;
  double tolerance_;
  double lift_tolerance_;
  bool is_coarse_;
};

}  // namespace

std::optional<Ending> solve_at_angle_or_lift(const Site& site, Stepper& stepper, Driver& driver, const Target& target) {
  if (!site.grids.setup().flow.lift) return driver.converge(stepper, target);
  return LiftSearch(site.grids, site.level, stepper, driver).run(target);
}

}  // namespace steadfast
