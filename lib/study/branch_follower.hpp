#pragma once

#include <memory>

#include "output/restart.hpp"
#include "run/recorder.hpp"
#include "study/study_runs.hpp"

namespace steadfast {

/// A point of a polar.
struct PolarPoint {
  double value = 0;  ///< of the swept parameter
  Case setup;
  std::string fingerprint;
  EarlierRun earlier;
};

/// Follows a branch of solutions: each point starts from the tangent at the last one that converged, the anchor.
/// Every member is collective.
class BranchFollower {
 public:
  BranchFollower(const Job& job, Parameter parameter, Display& display)
      : job_(job), parameter_(parameter), display_(display) {}

  /// Takes for the anchor a point whose converged solution is in its directory.
  void anchor_at(const PolarPoint& point);

  /// Solves a point into its directory. If the prediction fails it is approached in smaller steps, and at last
  /// solved from the uniform stream.
  Summary solve(const PolarPoint& point);

 private:
  void build(const Case& setup);
  Restart state_of(const PolarPoint& anchor) const;
  void predict(const PolarPoint& anchor, const PolarPoint& point);
  void approach(const PolarPoint& anchor, double target, Recorder& recorder);
  void place_at(double value, const Restart& state);

  const Job& job_;
  Parameter parameter_;
  Display& display_;
  std::optional<PolarPoint> anchor_;
  std::optional<Restart> anchor_state_;  ///< if it is in no file
  bool solver_is_at_anchor_ = false;
  std::unique_ptr<Solver> solver_;
  std::vector<Segment> segments_;
};

}  // namespace steadfast
