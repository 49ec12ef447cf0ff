#pragma once

#include "physics/flux/central.hpp"
#include "physics/flux/hllc.hpp"
#include "physics/flux/roe.hpp"
#include "physics/flux/van_leer.hpp"

namespace steadfast {

using Fluxes = List<FluxTraits, Roe, VanLeer, Central, Hllc>;

}  // namespace steadfast
