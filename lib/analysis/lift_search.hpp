#pragma once

#include "solve/control/stopping_rule.hpp"
#include "solve/multilevel/hierarchy.hpp"

namespace steadfast {

/// Solves one grid for the state and the angle that give `flow.lift`, and leaves that angle on every grid. A coarse
/// grid is solved roughly. If the lift is out of reach, the state is the one that came nearest.
std::optional<Ending> search_for_lift(Hierarchy& grids, int level, Stepper& stepper, Watch& watch, bool near_solution);

}  // namespace steadfast
