#pragma once

#include "core/aligned.hpp"
#include "discrete/layout/layout.hpp"

namespace steadfast {

/// All of a boundary face that depends on where the nodes lie.
template <class T>
struct FaceShape {
  FaceGeometryOf<T> geometry;
  PointOf<T> tangent;          ///< of unit length, along the rising index
  std::array<T, 2> stretch{};  ///< where it starts and ends, as fractions of the width of its opening
  T depth = 0;                 ///< the distance to the centre of the first cell

  /// Those that the residual and the forces read.
  std::array<T*, 10> numbers() {
    return {&geometry.centre.x, &geometry.centre.y, &geometry.normal.x, &geometry.normal.y, &geometry.area,
            &tangent.x,         &tangent.y,         &stretch.front(),   &stretch.back(),    &depth};
  }
};

/// A boundary face of a rank's cells, or one near them whose ghost their stencils read.
struct BoundaryFace : FaceShape<double> {
  Segment segment;
  int segment_number = 0;   ///< its place in `Layout::segments`
  int along = 0;            ///< its index on the side
  bool spans_pipe = false;  ///< its opening has one end on the axis, and `stretch` is counted from there
  bool is_mirror = false;   ///< its ghosts are the mirror images of the cells

  int cell = 0;    ///< the first cell inside, in the planes
  int inward = 0;  ///< the step from there to the second
  int owned = -1;  ///< that cell's number among the rank's, if the face is that of a patch
  int patch = -1;

  Direction<double> normal() const { return {geometry.normal.x, geometry.normal.y}; }
  int axis() const { return axis_of(segment.side); }
  int plane_index() const { return inward > 0 ? cell : cell - inward; }  ///< of the face, for an owned cell
};

/// A corner of the rim, with the line of symmetry, if any, that gives its ghost.
struct Corner : Rim::Corner {
  int mirror_axis = -1;  ///< of a line of symmetry that ends there
  int mirror = -1;       ///< the last face on that line
};

struct BoundaryGeometry {
  BoundaryGeometry(const Atlas& atlas, const Layout& layout);

  /// Of each face, in doubles or in `Taped` numbers.
  template <class T>
  std::vector<FaceShape<T>> shapes(const Atlas& atlas) const;

  std::vector<BoundaryFace> faces;  ///< the walls come first
  std::size_t walls = 0;
  std::vector<int> by_cell;  ///< the faces of the owned cells, in the order of those
  std::vector<Corner> corners;
};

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
