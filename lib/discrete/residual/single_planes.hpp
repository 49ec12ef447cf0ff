#pragma once

#include "discrete/layout/geometry.hpp"

namespace steadfast {

/// Copies of the planes in single precision, in which a vector holds twice as many cells. The boundary conditions and
/// the halo work in double precision alone, so the derivatives near the rim pass to and fro.
class SinglePlanes {
 public:
  /// Attaches the copies to the two views, and rounds the metrics.
  SinglePlanes(const Geometry& geometry, Fields& fields, MetricView& metrics);

  void round_values() const;
  /// Gives double precision the derivatives that the boundary conditions read.
  void widen_edge_slopes() const;
  /// Takes back those of the halo and the ghosts.
  void round_rim_slopes() const;

 private:
  AlignedVector<float> field_copies_, metric_copies_;
  Fields fields_;
  std::vector<int> edge_, rim_;  ///< positions in the planes
};

}  // namespace steadfast
