#include "solve/implicit/continuation.hpp"
#include "solve/implicit/implicit_stepper.hpp"
#include "solve/methods/methods.hpp"

namespace steadfast {

std::unique_ptr<Stepper> make_newton_krylov(const Site& site) {
  const NewtonKrylovSettings& settings = site.settings().newton_krylov;
  ImplicitPlan plan{.control = std::make_unique<Continuation>(settings.cfl), .prefix = site.prefix};
  plan.linear.matrix = settings.matrix;
  if (settings.subdomains != SubdomainSolver::none) {
    plan.linear.pc = PCASM;
    plan.linear.options = {{"sub_pc_type", settings.subdomains == SubdomainSolver::band ? "bandlu" : PCLU}};
  }
  return std::make_unique<ImplicitStepper>(site.problem(), std::move(plan));
}

}  // namespace steadfast
