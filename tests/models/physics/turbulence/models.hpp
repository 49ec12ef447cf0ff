#pragma once

#include "models/tracers.hpp"
#include "physics/turbulence/model.hpp"

// Takes the place of the library's list of models in the program test_models.
namespace steadfast {

using Models = List<ModelTraits, Euler, Laminar, Tracers<2>, Tracers<3>>;

}  // namespace steadfast
