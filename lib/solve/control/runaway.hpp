#pragma once

#include "solve/control/driver.hpp"

// SST produces turbulence from the strain rate. On a coarse grid that can feed itself at a stagnation point, so the
// equations have a second root, with a cloud of eddy viscosity round the nose and several times the drag.
namespace steadfast {

/// Whether the state has strong turbulence upstream of all walls, where nothing can have made it. Collective.
bool has_runaway_turbulence(const Problem& problem, double chord);

/// Clears that turbulence away, by a flow that produces none without vorticity. Returns why the run must end, if it
/// must.
std::optional<Ending> calm_runaway(Problem& problem, Stepper& stepper, Driver& driver);

Ending runaway_ending();

}  // namespace steadfast
