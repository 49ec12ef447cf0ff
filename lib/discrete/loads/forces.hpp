#pragma once

#include "discrete/residual/residual.hpp"

// The loads come from the wall fluxes of the residual itself.
namespace steadfast {

Forces forces_of(const Residual& residual, Vec state);
/// In the order of `Layout::segments`.
std::vector<Forces> forces_by_segment(const Residual& residual, Vec state);

/// The wall faces in order, on rank 0; empty on the others.
std::vector<SurfacePoint> surface_of(const Residual& residual, Vec state);

}  // namespace steadfast
