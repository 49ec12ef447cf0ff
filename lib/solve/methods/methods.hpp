#pragma once

#include "solve/control/driver.hpp"
#include "solve/multilevel/hierarchy.hpp"

namespace steadfast {

/// Where a method is to work.
struct Site {
  Hierarchy& grids;
  int level = 0;
  std::string prefix;  ///< of its PETSc options: none on the finest grid

  Problem& problem() const { return grids[level]; }
  const SolverSettings& settings() const { return grids.setup().solver; }
  const TimeSettings& time() const { return grids.setup().time; }
};

std::unique_ptr<Stepper> make_stepper(Method method, const Site& site);
/// The case's method, with its accelerator round it: DMR, SBMR or line SBMR, or else Anderson mixing.
std::unique_ptr<Stepper> make_stepper(const Site& site);

/// The case with the defaults filled in that depend on the method, the flow or the grid. Throws InputError for a method
/// or a scheme that does not suit it.
Case with_defaults(Case setup, const Domain& domain);

/// How many grids the case's method has a use for.
int levels_wanted(const Case& setup);

}  // namespace steadfast
