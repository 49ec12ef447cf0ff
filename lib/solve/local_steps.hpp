#pragma once

#include "discrete/discretization.hpp"

namespace steadfast {

/// Each cell's own step in pseudo-time, from the spectral radii of the state that the grid last saw.
class LocalSteps {
 public:
  /// V/dt over the perimeter, for each unknown.
  void fill_mass(const Discretization& grid, double cfl, Vec mass);

 private:
  Radii radii_;
};

}  // namespace steadfast
