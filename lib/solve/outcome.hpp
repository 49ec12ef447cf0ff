#pragma once

#include <optional>
#include <string>
#include <vector>

#include "discrete/results.hpp"

namespace steadfast {

/// Operation counts on the finest grid.
struct Work {
  long residuals = 0;
  long jacobians = 0;
  long factorizations = 0;  ///< complete LUs only
  long linear_iterations = 0;
};

/// The state after one step; iteration 0 is the state that a grid starts from. The same on every rank.
struct Iteration {
  int level = 0;  ///< 0 is the finest grid
  int iteration = 0;
  double residual = 0;  ///< relative
  Forces forces;
  double cfl = 0;
  int linear_iterations = 0;     ///< of this step
  std::optional<double> time{};  ///< since the start of a time-accurate run
};

enum class Status {
  converged,
  finished,  ///< made the requested time steps
  stopped,   ///< by a limit, a stall or the observer
  diverged   ///< the solver holds the last valid state, and the reason names the cell
};

/// How a run ended.
struct Ending {
  Status status = Status::stopped;
  std::string reason;
  enum class Cause { other, stall, iteration_limit } cause = Cause::other;

  /// Whether another way to the solution might do better.
  bool is_avoidable() const { return status == Status::diverged || cause == Cause::stall; }
};

/// A solution on a path through a family of flows.
struct Station {
  double distance = 0;  ///< the arclength from the start
  double value = 0;     ///< of the parameter
  Forces forces;
};

struct Outcome {
  Status status = Status::stopped;
  std::string reason;
  int iterations = 0;  ///< on the finest grid
  double residual = 0;
  Forces forces;
  Work work;
  std::vector<Station> way{};  ///< if it was reached by turning the angle: from the solution before to this one
};

/// Follows a solve. Called on every rank, so it may communicate, and it may read the solver's field on level 0.
class Observer {
 public:
  virtual ~Observer() = default;

  /// Returns a reason to stop, the same on every rank, or nothing to go on.
  virtual std::optional<std::string> after(const Iteration& /*iteration*/) { return std::nullopt; }

  /// Asked now and then within a long step. Returns the same on every rank.
  virtual std::optional<std::string> reason_to_stop() { return std::nullopt; }

  /// A remark for the user, such as a change of linear solver.
  virtual void note(const std::string& /*text*/) {}
};

}  // namespace steadfast
