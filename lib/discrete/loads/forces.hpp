#pragma once

#include "discrete/residual/residual.hpp"

// These read the state that the discretisation last saw, and use the wall fluxes of its residual.
namespace steadfast {

Forces forces_of(const Discretization& grid);

/// The wall faces in order, on rank 0; empty on the others.
std::vector<SurfacePoint> surface_of(const Discretization& grid);

}  // namespace steadfast
