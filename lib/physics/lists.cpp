#include <algorithm>

#include "physics/boundary/conditions.hpp"
#include "physics/flux/fluxes.hpp"
#include "physics/flux/limiters.hpp"
#include "physics/turbulence/models.hpp"

namespace steadfast {

static_assert(std::ranges::all_of(Conditions::traits,
                                  [](const ConditionTraits& condition) {
                                    return condition.is_connection || !condition.cgns_names.empty();
                                  }),
              "a condition needs a type of CGNS to be written as; BCGeneral serves if no other fits");

std::span<const FluxTraits> FluxTraits::of_all() { return Fluxes::traits; }
std::span<const LimiterTraits> LimiterTraits::of_all() { return Limiters::traits; }
std::span<const ConditionTraits> ConditionTraits::of_all() { return Conditions::traits; }
std::span<const ModelTraits> ModelTraits::of_all() { return Models::traits; }

}  // namespace steadfast
