#pragma once

#include "solve/problem.hpp"

namespace steadfast {

/// Reasons to distrust a solution: a first cell too high for the turbulence model, a far field too near for the lift,
/// and boundaries that leave the flow undecided. They are complete on rank 0. The lift is judged against `chord`.
std::vector<std::string> warnings_about(const Residual& residual, Vec state, double chord);

/// For a steady state that is separated over much of the chord.
std::optional<std::string> instability_warning(const FlowEquations& equations, double separated, double chord);

/// The open boundaries whose conditions were not met, or do not suit the flow that crosses them. Collective.
std::vector<std::string> boundary_warnings(const Residual& residual, Vec state);

/// Words for an outflow that does not pass the mass flow that it was given. Collective.
std::optional<std::string> unmet_mass_flow(const Residual& residual, Vec state);

/// The reason of a steady run that is unlikely to converge in more steps, with what to try next. Any other is returned
/// as it is. Collective.
std::string with_advice(const Ending& ending, const Problem& problem, double residual, bool was_cold);

/// The flow that runs against the stream.
struct Backflow {
  double length = 0;     ///< along the stream, without the gaps between its regions
  double thickness = 0;  ///< its area over that length
};

/// Nothing in a closed domain, which has no stream to run against. Collective.
Backflow backflow_of(const Residual& residual, Vec state);

}  // namespace steadfast
