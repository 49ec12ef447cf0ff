#pragma once

#include "solve/continuation/families.hpp"
#include "solve/continuation/predictor.hpp"
#include "solve/control/driver.hpp"
#include "solve/implicit/linearisation.hpp"

namespace steadfast {

/// A relative residual this low is a solution: its forces have settled, and no other way leads nearer.
inline constexpr double nearly_solved = 1e-7;

/// In degrees. Up to this angle a flow is attached, or has but one steady state.
inline constexpr double attached_angle = 6;

/// What brings a state to a solution.
struct Corrector {
  Stepper& stepper;
  Driver& driver;
  Target target;

  std::optional<Ending> operator()() const { return driver.converge(stepper, target); }
  /// For a solution that only leads on to another.
  Corrector roughly() const;
};

/// Whether the flow may stall at a fold in the angle, and its method can follow it there.
bool may_fold(const Problem& problem);

/// Follows a branch of solutions through a family of flows. A step predicts the next solution and corrects it, and is
/// shortened if that fails. Where the angle nears a fold, a step holds the arclength in place of the angle. The problem
/// has the path's state and flow after each member. All are collective.
class Path {
 public:
  /// A prediction is no better for a more accurate tangent, and one tangent serves over so many degrees.
  static constexpr double rough_tangent = 1e-2, range_of_tangent = 0.2;

  /// The problem's state solves the family's flow at `value`.
  Path(Problem& problem, Family family, double value);

  const Station& here() const { return stations_.back(); }
  /// The solutions found so far, in order.
  const std::vector<Station>& stations() const { return stations_; }

  /// The derivative of the forces by the parameter, from a tangent dR/dQ t = -dR/dp with this relative tolerance. It is
  /// NaN if that solve fails. An earlier tangent serves if it was found within `range` of here.
  Forces slope(double tolerance, double range = 0);
  /// The solver of that tangent, whose PETSc options start with -tangent_.
  Linearisation& linearisation();

  /// Goes to the solution at `value`, or else to a rough one on the way there. Returns why it cannot.
  std::optional<Ending> step_towards(double value, const Corrector& corrector);
  /// Steps until it is there.
  std::optional<Ending> go_to(double value, const Corrector& corrector);
  /// Undoes the last step.
  void step_back();
  /// Only moves the problem to where the solution at `value` is expected.
  void predict(double value);

 private:
  bool has_tangent(double tolerance, double range);
  OwnedVec slope_of_residual();
  double length_of(Vec change) const;
  double arc_to(double value);
  std::optional<Ending> step_along_arc(Corrector corrector);
  std::optional<Ending> correct(Corrector corrector, double value);
  void restore();

  Problem& problem_;
  Family family_;
  bool may_fold_;
  std::vector<Station> stations_;
  OwnedVec state_, state_before_;  ///< of the last two stations

  std::optional<Linearisation> linearisation_;
  OwnedVec tangent_;
  double tangent_at_ = NAN;
  double tangent_tolerance_ = NAN;  ///< NaN if its solve has failed
  Predictor predictor_;

  double reach_;      ///< the longest step to try: in the arclength if the path may fold, or else in the parameter
  double sense_ = 1;  ///< 1 on the way to a larger value, and otherwise -1
  bool is_on_arc_ = false;  ///< the last step has held the arclength, and takes the place of the tangent
};

}  // namespace steadfast
