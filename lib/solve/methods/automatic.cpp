#include "solve/continuation.hpp"
#include "solve/implicit_stepper.hpp"
#include "solve/methods.hpp"

namespace steadfast {

std::unique_ptr<Stepper> make_automatic(const Site& site) {
  return std::make_unique<ImplicitStepper>(
      site.problem(), ImplicitPlan{.control = std::make_unique<Continuation>(site.settings().newton_krylov.cfl),
                                   .prefix = site.prefix});
}

}  // namespace steadfast
