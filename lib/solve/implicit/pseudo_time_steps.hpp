#pragma once

#include <map>

#include "discrete/residual/residual.hpp"

namespace steadfast {

/// Each cell's own step in pseudo-time, from the spectral radii of the state that the grid last saw.
class LocalSteps {
 public:
  /// The steps that suit continuation towards Newton's method, in which thin cells do not hold back the rest.
  LocalSteps() = default;

  /// Those of a march. `beta` is its artificial compressibility, which a gas ignores.
  explicit LocalSteps(StepRule rule, double beta = 1) : rule_(rule), beta_(beta) {}

  /// V/dt over the perimeter, for each unknown.
  void fill_mass(const Discretization& grid, double cfl, Vec mass);

  /// Shortens the steps of cells whose correction had to be limited. The other cells' steps recover.
  void hold_back(const std::vector<int>& cells);
  void release() { held_.clear(); }

 private:
  std::map<int, double> held_;  ///< the factor by which a cell's step is shorter
  StepRule rule_ = StepRule::geometric;
  double beta_ = 1;
  Radii radii_;
};

}  // namespace steadfast
