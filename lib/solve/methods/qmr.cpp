#include "solve/implicit/continuation.hpp"
#include "solve/implicit/implicit_stepper.hpp"
#include "solve/implicit/time_stepper.hpp"
#include "solve/methods/methods.hpp"

namespace steadfast {
namespace {

/// QMR stores no basis, so a long solve costs it no memory.
constexpr int most_iterations_in_time = 500;

}  // namespace

std::unique_ptr<Stepper> make_qmr(const Site& site) {
  const QmrSettings& settings = site.settings().qmr;
  const Discretization& grid = site.problem().grid;
  LinearPlan linear;
  linear.ksp = settings.variant == QmrVariant::tfqmr ? KSPTFQMR : KSPQMRCGS;
  if (!grid.setup().time.step) {
    return std::make_unique<ImplicitStepper>(
        site.problem(),
        ImplicitPlan{.control = std::make_unique<Continuation>(settings.cfl), .linear = linear, .prefix = site.prefix});
  }
  // No time step is short enough to make the equation for an incompressible pressure easy.
  if (grid.context().compressible) linear.pc = PCNONE;
  linear.most_iterations = most_iterations_in_time;
  return std::make_unique<TimeStepper>(site.problem(), linear);
}

}  // namespace steadfast
