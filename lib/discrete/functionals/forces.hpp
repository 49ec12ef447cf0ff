#pragma once

#include "discrete/residual/residual.hpp"

namespace steadfast {

Forces forces_of(const Residual& residual, Vec state);
/// In the order of `Layout::segments`.
std::vector<Forces> forces_by_segment(const Residual& residual, Vec state);

/// What a wall face adds to the forces, and the owned cell behind it.
struct CellForces {
  int cell = 0;
  Forces forces;
};

/// Of this rank's wall faces.
std::vector<CellForces> forces_by_face(const Residual& residual, Vec state);
/// Their derivatives along the direction of the last `jacobian_times`, which must have been at this state.
std::vector<CellForces> force_slopes_by_face(const Residual& residual, Vec state);

/// How the flow crosses a boundary face.
struct Crossing {
  int segment;  ///< its place in `Layout::segments`
  Point centre;
  Point normal;  ///< out of the domain
  double area;
  State<double> state;  ///< on the face
  State<double> outer;  ///< that the condition's values describe
  double mass_flow;     ///< outwards, as are the next two; over the free stream's density times its speed
  double speed;         ///< along the normal, over the speed that is expected of the flow
  double mach;          ///< along the normal; 0 in incompressible flow
  double inner_mach;    ///< the same in the cell inside
  bool has_back_pressure;
  bool is_beside_wall;  ///< its cell lies on a no-slip wall
};

/// Of every boundary face but the walls', on all ranks.
std::vector<Crossing> crossings_of(const Residual& residual, Vec state);

/// Of every range that is not a connection, on all ranks.
std::vector<BoundaryReport> boundary_reports(const Residual& residual, Vec state);

/// A flow of mass or of heat.
struct Throughput {
  std::string name;
  double value = 0;
  const Segment* range = nullptr;  ///< of one of the reports; null for a sum over several
};

/// The `mass_flow` through all outlets, and the `heat` into all walls that have one. Where several ranges add up to one
/// of these, each has its own entry too, such as `heat_2`.
std::vector<Throughput> transfers_of(const std::vector<BoundaryReport>& reports);

/// Those and the forces.
Integrals integrals_of(const Forces& forces, const std::vector<BoundaryReport>& reports);

}  // namespace steadfast
