#pragma once

#include <span>

#include "discrete/residual/residual.hpp"

namespace steadfast {

struct WallSample;

/// A column of surface.csv.
struct SurfaceQuantity {
  std::string_view name, meaning, unit;
  double (*value)(const WallSample& wall);
  bool needs_transition = false;
};

std::span<const SurfaceQuantity> surface_quantities();

/// On rank 0; the others get no faces. Here cf is positive in the direction that has the fluid on its left, and
/// `WallPaths` then makes it positive where the flow is attached. Collective.
Surface surface_of(const Residual& residual, Vec state);

}  // namespace steadfast
