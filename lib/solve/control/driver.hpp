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
};

/// What a stepper chooses its time steps and its tolerances by.
struct Goal {
  double uniform_norm = 0;     ///< of the uniform stream's residual
  double final_norm = 0;       ///< at which the run ends; 0 if it counts steps instead
  bool near_solution = false;  ///< the state comes from a coarser grid, a like flow or an earlier stage
  bool has_free_fronts = false;
};

/// How far a grid is to be solved: until the relative residual is `tolerance`, or has fallen by the factor `drop`.
struct Target {
  bool near_solution = false;
  double tolerance = 0;
  double drop = 0;
  bool may_start_again = false;  ///< if it fails, since the caller has no better state to offer
};

/// A stretch of a run that one stepper makes. By default it lasts to the end of the run.
struct Stage {
  int most_steps = INT_MAX;
  std::function<bool(const Step&)> is_finished{};
  /// May move the state after a step. It then updates the residual too, and returns true.
  std::function<bool(Vec state, Vec residual)> extrapolate{};
  /// An easier flow that the steps solve in place of the problem's, for as long as that brings them nearer to its
  /// solution. The residual and the forces that are reported are always the problem's own.
  std::optional<FlowDefinition> homotopy{};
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
  /// The same for another flow than the problem's own, which is put back afterwards.
  std::optional<Ending> converge_on(const FlowDefinition& flow, Stepper& stepper, const Target& target);
  const Iteration& last() const { return last_; }
  /// The observer asked for the end.
  bool is_interrupted() const { return is_interrupted_; }

  /// Runs one stage, and returns the stepper's failure, if it had one.
  std::optional<Ending> run(Stepper& stepper, Stage stage = {});
  bool is_over() const { return ending_.has_value(); }
  bool has_stalled() const { return ending_ && ending_->cause == Ending::Cause::stall; }
  bool may_start_again() const { return may_start_again_; }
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
  bool may_start_again_ = false;
  std::optional<int> steps_;  ///< unset before its first state
  std::optional<Ending> ending_;
  Stage stage_;
  std::optional<FlowDefinition> own_flow_;  ///< while a homotopy has taken its place
};

}  // namespace steadfast
