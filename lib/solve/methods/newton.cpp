#include "solve/continuation.hpp"
#include "solve/implicit_stepper.hpp"
#include "solve/methods.hpp"

namespace steadfast {

std::unique_ptr<Stepper> make_newton(const Site& site) {
  return std::make_unique<ImplicitStepper>(
      site.problem(), ImplicitPlan{.control = std::make_unique<Continuation>(site.settings().newton.cfl),
                                   .linear = {.ksp = KSPPREONLY, .pc = PCLU},
                                   .prefix = site.prefix});
}

}  // namespace steadfast
