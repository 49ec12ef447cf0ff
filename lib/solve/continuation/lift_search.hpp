#pragma once

#include "solve/methods/methods.hpp"

namespace steadfast {

/// Solves one grid at the case's angle, or else for the state and the angle that give `flow.lift`. That angle is left
/// on every grid. A coarse grid finds it roughly. If the lift is out of reach, the state is the one that came nearest.
std::optional<Ending> solve_at_angle_or_lift(const Site& site, Stepper& stepper, Driver& driver, const Target& target);

}  // namespace steadfast
