#pragma once

#include <deque>

#include "solve/control/stepper.hpp"

namespace steadfast {

/// When a run on one grid is over.
struct Limits {
  int max_iterations = 0;
  int patience = 0;  ///< steps without a new least residual
};

/// The stopping rule. It follows the steps on one grid, over any number of runs, and reports them to the observer.
class Watch {
 public:
  Watch(Problem& problem, int level, Limits limits, Observer& observer);

  /// Runs until the relative residual is at most `tolerance`, or has fallen by the factor `drop`. Returns why it
  /// got to neither, or else nothing. With a tolerance of 0 it makes the steps that the limits allow.
  std::optional<Ending> run(Stepper& stepper, bool near_solution, double tolerance, double drop = 0);

  /// The last state that was reported.
  const Iteration& last() const { return last_; }

  /// The observer asked for the end.
  bool is_interrupted() const { return interrupted_; }

 private:
  std::optional<Ending> judge(const Step& step, const Supervisor& supervisor);
  std::string range_of_forces() const;

  Problem& problem_;
  Limits limits_;
  Observer& observer_;
  Iteration last_;
  std::deque<Forces> recent_;
  double least_norm_ = 0;
  int least_at_ = 0;
  bool reported_ = false;
  bool interrupted_ = false;
};

}  // namespace steadfast
