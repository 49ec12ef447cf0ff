#include "solve/implicit/steppers.hpp"
#include "solve/methods/methods.hpp"

namespace steadfast {

std::unique_ptr<Stepper> method::NewtonKrylov::make(const Site& site) {
  const NewtonKrylovSettings& settings = site.settings().newton_krylov;
  ImplicitPlan plan{.control = make_continuation(settings.cfl), .prefix = site.prefix};
  plan.linear.matrix = settings.matrix;
  if (settings.subdomains != SubdomainSolver::none) {
    plan.linear.pc = PCASM;
    plan.linear.options = {{"sub_pc_type", settings.subdomains == SubdomainSolver::band ? "bandlu" : PCLU}};
  }
  return make_implicit_stepper(site.problem(), std::move(plan));
}

}  // namespace steadfast
