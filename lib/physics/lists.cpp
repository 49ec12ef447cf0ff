#include "physics/boundary/conditions.hpp"
#include "physics/flux/fluxes.hpp"
#include "physics/flux/limiters.hpp"
#include "physics/turbulence/models.hpp"

namespace steadfast {

std::span<const FluxTraits> FluxTraits::of_all() { return Fluxes::traits; }
std::span<const LimiterTraits> LimiterTraits::of_all() { return Limiters::traits; }
std::span<const ConditionTraits> ConditionTraits::of_all() { return Conditions::traits; }
std::span<const ModelTraits> ModelTraits::of_all() { return Models::traits; }

}  // namespace steadfast
