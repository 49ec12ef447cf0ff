#pragma once

#include "core/aligned.hpp"
#include "discrete/layout/boundary_face.hpp"

namespace steadfast {

/// The shape of a rank's cells and boundary faces. It holds only the metric planes that the model reads. The layout
/// must outlive it.
struct Geometry {
  Geometry(const Atlas& atlas, const Layout& cells, const FlowDefinition& definition);

  MetricView metrics() const { return {planes.data(), layout.plane_size}; }
  /// `patch` is one of the layout's own.
  const Grid& nodes_of(const Patch& patch) const { return nodes[&patch - layout.patches.data()]; }
  /// A metric of each owned cell.
  std::vector<double> of_cells(MetricPlane plane) const;
  std::vector<double> perimeters() const;

  bool is_axisymmetric;
  const Layout& layout;
  std::vector<Grid> nodes;  ///< the corners of each patch's cells
  BoundaryGeometry boundary;
  AlignedVector<double> planes;
};

}  // namespace steadfast
