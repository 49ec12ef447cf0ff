#pragma once

#include <memory>

#include "output/restart.hpp"
#include "run/recorder.hpp"
#include "study/studies.hpp"

namespace steadfast {

/// Follows a branch of solutions through the points of a polar. Each starts from the tangent at the last one that has
/// converged, the anchor. Every member is collective.
class BranchFollower {
 public:
  BranchFollower(const Sweep& sweep, const std::vector<StudyRun>& points) : sweep_(sweep), points_(points) {}

  /// Solves a point into its directory. If the prediction fails it is approached in smaller steps, and at last
  /// solved from the uniform stream.
  Summary solve(const Job& job, std::size_t point);

 private:
  void build(const Job& job, const Case& setup);
  Restart state_of(const Job& job, std::size_t anchor) const;
  void predict(const Job& job, std::size_t anchor, std::size_t point);
  void approach(double from, Restart state, double target, Recorder& recorder);

  const Sweep& sweep_;
  const std::vector<StudyRun>& points_;
  std::unique_ptr<Solver> solver_;
  std::optional<std::size_t> solver_at_;  ///< the point whose solution it holds
  std::optional<Restart> anchor_state_;   ///< if it is in no file
};

}  // namespace steadfast
