#pragma once

#include <deque>
#include <optional>

#include "accelerate/subspace.hpp"

namespace steadfast {

/// How readily a schedule extrapolates.
struct Backoff {
  double first_caution = 4;  ///< the first period, over the shortest that the cost allows
  double least_return = 2;   ///< an extrapolation pays if it gains this many times as much as steps of the same cost
  /// None pays while, over so many periods, the march keeps less than this share of their gains.
  int periods_to_go_round = 8;
  double least_kept = 0.3;
};

/// The number of steps between extrapolations. It is decided from residuals and operation counts alone.
class Schedule {
 public:
  /// Without a `period` it follows the rate of convergence. `cost` is that of an extrapolation, in steps.
  Schedule(std::optional<int> period, int shortest, double cost, Backoff backoff = {});

  int period() const { return period_; }

  /// Ends a period: the residual's norm was `before` after its steps, and is `after` after the extrapolation.
  void conclude(double before, double after, double cost);

 private:
  /// The steps in which the norm has lately fallen by the factor e; infinite if it has not fallen.
  double time_constant() const;
  bool is_going_round() const;
  void choose(double cost);

  struct Record {
    long step;
    double norm;
    double gain;  ///< the logarithm of the fall that the extrapolation made
  };

  std::optional<int> given_;
  int shortest_;
  Backoff backoff_;
  int period_ = 0;
  double caution_ = 1;  ///< lengthens the period while extrapolations do not pay
  long steps_ = 0;
  std::deque<Record> recent_;
};

/// Which changes of the state are the corrections that get weights.
enum class Corrections {
  steps,        ///< each of the period's last steps: DMR as Lee and Dulikravich have it
  periods,      ///< each of the last periods, with the extrapolation that began it
  one_change,   ///< the period's steps together: SBMR
  late_change,  ///< its last few steps together, after the march has smoothed the lines' separate moves
};

struct AcceleratorPlan {
  Corrections corrections = Corrections::periods;
  std::optional<int> period{};  ///< unset: chosen as the run goes
  std::optional<int> depth{};   ///< of `steps` and `periods`; unset: likewise
  double step_cost = 5;         ///< of the march, in evaluations of the residual
};

/// What became of the extrapolations.
struct Extrapolations {
  int whole = 0;
  int shortened = 0;
  int dropped = 0;
  int undone = 0;  ///< of those made, because the steps that followed went astray
};

/// Extrapolates a march to the least residual within reach of its recent corrections: DMR (Lee and Dulikravich 1991),
/// and SBMR and line SBMR (Choi and Dulikravich). All members are collective.
class Accelerator {
 public:
  Accelerator(Equations equations, Vec model, const AcceleratorPlan& plan);
  Accelerator(const Accelerator&) = delete;
  Accelerator& operator=(const Accelerator&) = delete;

  /// To be told of every step. Returns whether it changed the state, and the residual with it. The residual function
  /// has last seen the state that it leaves.
  bool amend(Vec state, Vec residual);

  const Extrapolations& extrapolations() const { return extrapolations_; }
  int period() const { return schedule_.period(); }
  int depth() const { return depth_; }

  /// The memory that it has taken, in vectors of unknowns.
  double vectors() const { return 4 + subspace_.vectors(); }

 private:
  int steps_in_corrections() const;
  void mark(Vec state, Vec residual);
  double cost() const;
  double extrapolate(Vec state, Vec residual, double norm);
  double undo(Vec state, Vec residual);

  Equations equations_;
  AcceleratorPlan plan_;
  int capacity_;
  Subspace subspace_;
  Schedule schedule_;
  OwnedVec marked_;  ///< the state at which the next correction starts
  OwnedVec before_;  ///< the state before the last extrapolation
  OwnedVec move_, trial_residual_;
  bool is_marked_ = false;
  std::optional<double> norm_before_;  ///< of `before_`, while that extrapolation may be undone
  int steps_ = 0;                      ///< of this period
  int depth_ = 0;                      ///< of the last extrapolation
  Extrapolations extrapolations_;
};

}  // namespace steadfast
