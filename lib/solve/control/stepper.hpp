#pragma once

#include <functional>

#include "solve/problem.hpp"

namespace steadfast {

/// A state that a stepper has reached. It is in the grid's planes when it is reported.
struct Step {
  int iteration = 0;  ///< since `run` was called
  double norm = 0;    ///< of the residual
  double cfl = 0;
  int linear_iterations = 0;
  double linear_ratio = 0;  ///< the fall of the linear residual, where it is known
};

/// How a run ended.
struct Ending {
  Status status = Status::stopped;
  std::string reason;
};

/// What a stepper asks of whoever runs it.
struct Supervisor {
  /// Told of the first state and of each one after it; false ends the run.
  std::function<bool(const Step&)> proceed{};

  /// May change the state after a step, and then updates its residual and returns true. Optional.
  std::function<bool(Vec state, Vec residual)> amend{};

  std::function<void(const std::string&)> note = [](const std::string& /*text*/) {};

  double start_norm = 0;       ///< of the uniform state's residual
  double goal_norm = 0;        ///< at which `proceed` will end the run; 0 if it counts steps instead
  bool near_solution = false;  ///< the state comes from a coarser grid or from a like flow
};

/// A way of moving a problem's state towards its solution.
class Stepper {
 public:
  virtual ~Stepper() = default;

  /// Steps until the supervisor ends the run, or returns why it could not. The state is valid either way, and the
  /// stepper may be run again.
  virtual std::optional<Ending> run(const Supervisor& supervisor) = 0;
};

}  // namespace steadfast
