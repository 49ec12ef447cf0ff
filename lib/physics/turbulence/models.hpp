#pragma once

#include "physics/turbulence/amplification_factor.hpp"
#include "physics/turbulence/model.hpp"
#include "physics/turbulence/spalart_allmaras.hpp"
#include "physics/turbulence/sst.hpp"

namespace steadfast {

using Models = List<ModelTraits, Euler, Laminar, SpalartAllmaras, Sst, AmplificationFactor>;

}  // namespace steadfast
