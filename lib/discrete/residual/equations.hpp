#pragma once

#include "config/case.hpp"
#include "physics/fluid/state.hpp"

namespace steadfast {

/// The free stream in the solver's units, with the constants of the physics and the scheme.
struct Stream {
  State<double> state;
  Direction<double> direction;
  double nu = 0;  ///< the Spalart-Allmaras unknown
  Constants constants;

  explicit Stream(const Case& setup);
  double dynamic_pressure() const { return 0.5 * constants.speed * constants.speed; }
};

/// The unit vector at an angle in degrees from the x axis.
Direction<double> direction_at(double degrees);

/// The limiter that `scheme.limiter` stands for: `auto` limits where the Mach number makes shocks likely.
LimiterKind limiter_of(const Case& setup);

}  // namespace steadfast
