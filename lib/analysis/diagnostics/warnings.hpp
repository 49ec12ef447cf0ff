#pragma once

#include "discrete/residual/residual.hpp"

namespace steadfast {

/// Reasons to distrust a solution: a first cell too high for the turbulence model, a far field too near for the lift,
/// and boundaries that leave the flow undecided. They are complete on rank 0. The lift is judged against `chord`.
std::vector<std::string> warnings_about(const Residual& residual, Vec state, double chord);

/// For a steady state that is separated over much of the chord.
std::optional<std::string> instability_warning(const FlowEquations& equations, double separated, double chord);

}  // namespace steadfast
