#pragma once

#include "discrete/residual/residual.hpp"

namespace steadfast {

/// The flow that runs against the stream.
struct Backflow {
  double length = 0;     ///< along the stream, without the gaps between its regions
  double thickness = 0;  ///< its area over that length
};

/// Nothing in a closed domain, which has no stream to run against. Collective.
Backflow backflow_of(const Residual& residual, Vec state);

}  // namespace steadfast
