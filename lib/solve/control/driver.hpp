#pragma once

#include <climits>
#include <functional>

#include "solve/control/stopping_rule.hpp"
#include "solve/problem.hpp"

namespace steadfast {

/// What one step did.
struct Step {
  double norm = 0;  ///< of the residual that it left
  double cfl = 0;
  int linear_iterations = 0;
  std::optional<double> linear_ratio{};  ///< the fall of the linear residual, where the KSP measures it
  std::optional<double> time{};          ///< that it reached, in a time-accurate run
  bool is_transient = false;             ///< it follows the flow's own development, in which the residual need not fall
};

/// What a stepper chooses its time steps and its tolerances by.
struct Goal {
  double uniform_norm = 0;     ///< of the uniform stream's residual
  double final_norm = 0;       ///< at which the run ends; 0 if it counts steps instead
  bool near_solution = false;  ///< the state comes from a coarser grid, a like flow or an earlier stage
  bool has_free_fronts = false;
  bool may_stall = false;  ///< the flow is viscous, at a high angle, and has no free fronts
};

/// How far a grid is to be solved: until the relative residual is `tolerance`, or has fallen by the factor `drop`.
struct Target {
  bool near_solution = false;
  double tolerance = 0;
  double drop = 0;
  /// The run counts as stalled unless the residual falls by the factor `drop` within so many steps.
  struct Trial {
    int steps = INT_MAX;
    double drop = 0;
  } trial{};
};

/// A stretch of a run that one stepper makes. By default it lasts to the end of the run.
struct Stage {
  int most_steps = INT_MAX;
  std::function<bool(const Step&)> is_finished{};
  /// May move the state after a step. It then updates the residual too, and returns true.
  std::function<bool(Vec state, Vec residual)> extrapolate{};
};

class Driver;

/// Makes steps, and decides nothing about how many. One that runs on SNES or TS hands each to the driver from inside a
/// single solve, so that PETSc's monitors and the solvers with a memory see a whole stage as one solve.
class Stepper {
 public:
  virtual ~Stepper() = default;
  /// Steps until the driver says no more, or returns why it could not. The problem's state is valid either way, and
  /// the stepper may be used again. A method of several stages has the driver run each of them instead.
  virtual std::optional<Ending> take_steps(Driver& driver) = 0;
};

/// Owns the iteration on one grid. It alone numbers the steps, applies the accelerator, tells the observer, and
/// decides when a stage or the run is over.
class Driver {
 public:
  Driver(Problem& problem, int level, Limits limits, Observer& observer);
  /// For a smoother, whose steps are counted but neither reported nor judged.
  Driver(Problem& problem, const Goal& goal) : problem_(problem), goal_(goal), starts_near_(goal.near_solution) {}

  /// Makes a run, whose steps are numbered on from the last run's. Returns why it missed its target, or nothing.
  std::optional<Ending> converge(Stepper& stepper, const Target& target);
  /// Makes `last` that of the problem as it now is, after runs on other flows.
  void take_stock();
  const Iteration& last() const { return last_; }
  /// The observer asked for the end.
  bool is_interrupted() const { return is_interrupted_; }

  /// Runs one stage, and returns the stepper's failure, if it had one.
  std::optional<Ending> run(Stepper& stepper, Stage stage = {});
  bool is_over() const { return ending_.has_value(); }
  /// The state has been put back to where the run began.
  void start_again();

  // A stepper tells of the state that it starts from, and then of each step. Both return whether it is to go on.
  bool begin(double norm, std::optional<double> time = {});
  bool accept(const Step& step);
  /// Comes between a step and `accept`. Returns whether the state and its residual were changed.
  bool extrapolate(Vec state, Vec residual) const { return stage_.extrapolate && stage_.extrapolate(state, residual); }
  /// Within a step, whether the observer asks for the end. The run is then over.
  bool is_asked_to_stop();
  const Goal& goal() const { return goal_; }
  void note(const std::string& text) const;

 private:
  bool conclude(const Step& step, bool is_start);
  void report(const Step& step, bool is_start);

  Problem& problem_;
  Observer* observer_ = nullptr;
  StoppingRule rule_;
  Iteration last_;
  bool has_reported_ = false;
  bool is_interrupted_ = false;

  // Of the present run.
  Goal goal_;
  double measure_ = 1;  ///< of the relative residual; the uniform norm, unless that is too near round-off
  bool starts_near_ = false;
  Target::Trial trial_;
  double trial_norm_ = 0;     ///< at which that is passed
  std::optional<int> steps_;  ///< unset before its first state
  std::optional<Ending> ending_;
  Stage stage_;
};

}  // namespace steadfast
