#pragma once

#include "physics/turbulence/mean_flow.hpp"
#include "physics/turbulence/spalart_allmaras.hpp"

namespace steadfast {

using Models = List<ModelTraits, Euler, Laminar, SpalartAllmaras>;

}  // namespace steadfast
