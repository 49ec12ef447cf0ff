#pragma once

#include "discrete/residual/residual.hpp"

namespace steadfast {

/// How the flow crosses a boundary face, from the state of the cell inside.
struct Crossing {
  Condition condition;
  Point normal;      ///< out of the domain
  double mass_flow;  ///< outwards, as are the next two
  double speed;      ///< along the normal, over the free stream's
  double mach;       ///< along the normal; 0 in incompressible flow
};

/// Of every boundary face but the walls', on all ranks.
std::vector<Crossing> crossings_of(const Residual& residual, Vec state);

}  // namespace steadfast
