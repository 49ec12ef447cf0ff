#include "solve/continuation/lift_search.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace steadfast {
namespace {

/// In degrees. The turns are halved where they overshoot the greatest lift.
constexpr double largest_turn = 2, smallest_turn = 0.1, largest_angle = 45;
constexpr double thin_airfoil_slope = 0.11;  // of the lift, per degree
constexpr double finest_tangent = 1e-5;

/// The relative residual below which the lifts of two angles can be compared.
constexpr double settled_residual = 1e-6;

/// A round converges to this times the error in lift that its turn removes.
constexpr double residual_per_lift = 1e-4;

}  // namespace

Corrector before_lift_search(Corrector corrector) {
  corrector.target.tolerance = std::max(corrector.target.tolerance, settled_residual);
  corrector.target.drop = 0;
  return corrector;
}

// Newton's method for the angle, in which each round converges the flow only as far as the error in lift warrants.
std::optional<Ending> find_lift(Path& path, double lift, double tolerance, const Corrector& corrector) {
  const auto error_here = [&] { return lift - path.here().forces.cl(); };
  double tangent_tolerance = Path::rough_tangent, secant = thin_airfoil_slope;
  for (double reach = largest_turn; reach >= smallest_turn;) {
    const double error = error_here(), alpha = path.here().value;
    if (std::abs(error) <= tolerance && corrector.driver.last().residual <= corrector.target.tolerance) return {};
    const double slope = path.slope(tangent_tolerance, Path::range_of_tangent).cl();
    const double turn = std::clamp(error / (std::isnan(slope) ? secant : slope), -reach, reach);
    if (!(std::abs(alpha + turn) <= largest_angle) || std::abs(slope) < 1e-9) break;

    Corrector round = corrector;
    round.target = {
        true, std::max(corrector.target.tolerance, std::min(settled_residual, residual_per_lift * std::abs(error)))};
    if (std::optional<Ending> ending = path.step_towards(alpha + turn, round)) {
      if (!ending->is_avoidable() || corrector.driver.last().residual <= settled_residual) return ending;
      break;
    }
    if (std::abs(error_here()) > std::max(std::abs(error), 1e-3)) {
      path.step_back();
      reach = std::abs(turn) / 2;
    } else if (path.here().value != alpha) {
      secant = (error - error_here()) / (path.here().value - alpha);
      // A small turn that leaves over a tenth of the error shows that the tangent was too rough.
      if (std::abs(error_here()) > 0.1 * std::abs(error) && std::abs(turn) < Path::range_of_tangent)
        tangent_tolerance = std::max(0.03 * tangent_tolerance, finest_tangent);
    }
  }
  const std::optional<Ending> last = corrector();
  return Ending{
      Status::stopped,
      fmt::format("flow.lift = {} was not reached; the nearest found is cl = {:.6g} at {:.4g} degrees{}", lift,
                  corrector.driver.last().forces.cl(), path.here().value, last ? "; " + last->reason : "")};
}

}  // namespace steadfast
