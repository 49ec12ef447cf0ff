#pragma once

#include "run/recorder.hpp"

namespace steadfast {

/// Takes a run on to finer grids, until its error bars meet `solver.accuracy`. It owns those grids, so it must last
/// until the run has been finished and analysed.
class Adaptation {
 public:
  /// The recorder's solver has converged on `domain`, and keeps that solution. If a limit comes first, the run is left
  /// as stopped, on the last grid that has converged. Collective.
  void reach_accuracy(const Job& job, const Case& setup, const Domain& domain, Recorder& recorder);

 private:
  struct Level {
    Domain domain;
    std::unique_ptr<Solver> solver;
  };

  std::unique_ptr<Level> best_;
};

}  // namespace steadfast
