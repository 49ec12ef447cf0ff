#pragma once

#include "core/aligned.hpp"
#include "discrete/layout/boundary_face.hpp"

namespace steadfast {

/// The shape of a rank's cells and boundary faces. It holds only the metric planes that the model reads.
struct Geometry {
  Geometry(const Atlas& atlas, const Layout& layout, const FlowDefinition& definition);

  MetricView metrics() const { return {planes.data(), frame.size}; }
  /// A metric of each owned cell.
  std::vector<double> of_cells(MetricPlane plane) const;
  std::vector<double> perimeters() const;

  bool is_axisymmetric;
  Frame frame;
  Grid nodes;  ///< the corners of the owned cells
  BoundaryGeometry boundary;
  AlignedVector<double> planes;
};

}  // namespace steadfast
