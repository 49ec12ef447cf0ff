#include "solve/implicit/steppers.hpp"
#include "solve/methods/methods.hpp"

namespace steadfast {
namespace {

/// QMR stores no basis, so a long solve costs it no memory.
constexpr int most_iterations_in_time = 500;

}  // namespace

std::unique_ptr<Stepper> method::Qmr::make(const Site& site) {
  const QmrSettings& settings = site.settings().qmr;
  LinearPlan linear;
  linear.ksp = settings.variant == QmrVariant::tfqmr ? KSPTFQMR : KSPQMRCGS;
  if (!site.time().step) {
    return make_implicit_stepper(site.problem(),
                                 {.control = make_continuation(settings.cfl), .linear = linear, .prefix = site.prefix});
  }
  // No time step is short enough to make the equation for an incompressible pressure easy.
  if (site.problem().equations().is_gas()) linear.pc = PCNONE;
  linear.most_iterations = most_iterations_in_time;
  return make_time_stepper(site.problem(), site.time(), linear, FirstOrderStep::linearised);
}

}  // namespace steadfast
