#include "linear/preconditioner.hpp"
#include "solve/implicit/direct_solver.hpp"
#include "solve/implicit/factor_reuse.hpp"
#include "solve/implicit/implicit_stepper.hpp"
#include "solve/methods/methods.hpp"

namespace steadfast {

/// With new factors in double precision, the first iteration of FGMRES is the direct solve and no second follows.
std::unique_ptr<Stepper> make_newton(const Site& site) {
  ImplicitPlan plan{.control = std::make_unique<FactorReuse>(site.settings().newton), .prefix = site.prefix};
  plan.linear.ksp = KSPFGMRES;
  plan.linear.pc = direct_solver_for(site.problem().grid) == DirectSolver::band ? "bandlu" : PCLU;
  if (site.settings().newton.lu == DirectSolver::automatic && !has_option(site.prefix.c_str(), "-pc_type"))
    plan.linear.options = {{"pc_bandlu_single", "true"}};
  return std::make_unique<ImplicitStepper>(site.problem(), std::move(plan));
}

}  // namespace steadfast
