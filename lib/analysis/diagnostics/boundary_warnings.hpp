#pragma once

#include "discrete/residual/residual.hpp"

namespace steadfast {

/// The open boundaries whose conditions were not met, or do not suit the flow that crosses them. Collective.
std::vector<std::string> boundary_warnings(const Residual& residual, Vec state);

/// Words for an outflow that does not pass the mass flow that it was given. Collective.
std::optional<std::string> unmet_mass_flow(const Residual& residual, Vec state);

}  // namespace steadfast
