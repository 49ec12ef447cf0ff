#pragma once

#include "physics/fluid/state.hpp"

namespace steadfast {

/// Hiemenz's flow against the wall y = 0, which tends to u = x far from it. The pressure is 0 at the origin.
State<double> hiemenz_flow(double x, double y, double reynolds);

}  // namespace steadfast
