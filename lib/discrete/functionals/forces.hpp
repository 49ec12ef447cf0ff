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

}  // namespace steadfast
