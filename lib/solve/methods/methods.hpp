#pragma once

#include <memory>

#include "solve/control/stepper.hpp"
#include "solve/multilevel/hierarchy.hpp"

namespace steadfast {

/// Where a method is to work. Its settings are in the grid's case.
struct Site {
  Hierarchy& grids;
  int level = 0;
  std::string prefix;  ///< of its PETSc options: none on the finest grid

  Problem& problem() const { return grids[level]; }
  const SolverSettings& settings() const { return problem().grid.setup().solver; }
};

/// A row of the table of methods.
struct MethodEntry {
  Method method;
  std::unique_ptr<Stepper> (*make)(const Site& site);
  const char* summary;
  bool sequencing;        ///< by default
  int max_iterations;     ///< by default
  int patience;           ///< steps without a new least residual, after which a run has stalled
  double step_cost = 20;  ///< in evaluations of the residual, against which an accelerator weighs its own work
};

const MethodEntry& entry_of(Method method);

/// The case's method, with its accelerator round it.
std::unique_ptr<Stepper> make_stepper(const Site& site);

/// The case with the defaults filled in that depend on the method or on the flow. Throws InputError for a method
/// or a scheme that does not suit it.
Case settled(Case setup);

/// How many grids the case has a use for.
int levels_wanted(const Case& setup);

std::unique_ptr<Stepper> make_automatic(const Site& site);
std::unique_ptr<Stepper> make_newton(const Site& site);
std::unique_ptr<Stepper> make_newton_krylov(const Site& site);
std::unique_ptr<Stepper> make_runge_kutta(const Site& site);
std::unique_ptr<Stepper> make_beam_warming(const Site& site);
std::unique_ptr<Stepper> make_line_gauss_seidel(const Site& site);
std::unique_ptr<Stepper> make_qmr(const Site& site);
std::unique_ptr<Stepper> make_hybrid(const Site& site);
std::unique_ptr<Stepper> make_multigrid(const Site& site);

}  // namespace steadfast
