#include "solve/explicit/runge_kutta_stepper.hpp"
#include "solve/methods/methods.hpp"

namespace steadfast {

std::unique_ptr<Stepper> make_runge_kutta(const Site& site) {
  return std::make_unique<ExplicitStepper>(site.problem(), site.prefix);
}

}  // namespace steadfast
