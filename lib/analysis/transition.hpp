#pragma once

#include <string>
#include <vector>

#include "discrete/results.hpp"
#include "mesh/chord.hpp"

namespace steadfast {

/// The x/c on each surface at which the turbulence index first rises through one half. It is 1 where the layer stays
/// laminar, and unset where there is no such surface.
SurfacePair transition_on(const Surface& surface, const Chord& chord);

/// Where free transition was asked for more than its model, the walls or their cells allow.
std::vector<std::string> transition_warnings(const Surface& surface, const Chord& chord, const FlowSettings& flow);

}  // namespace steadfast
