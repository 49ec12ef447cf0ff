#include "solve/implicit/steppers.hpp"
#include "solve/methods/methods.hpp"

namespace steadfast {
namespace {

/// The factors take the step's own V/dt, however small.
LinearPlan factored() { return {.ksp = KSPPREONLY, .pc = "beamwarming", .options = {{"pc_beamwarming_cfl", "1e30"}}}; }

/// The factors are of the first-order Jacobian, which alone would leave an error of order dt in the implicit step.
/// One correction against the exact Jacobian makes it dt squared, as that of the factorisation is.
LinearPlan corrected() {
  LinearPlan plan = factored();
  plan.ksp = KSPRICHARDSON;
  plan.most_iterations = 2;
  plan.options.emplace_back("ksp_norm_type", "none");
  return plan;
}

/// An incompressible pressure has no V/dt to factor out. The factors then keep a step of their own, and precondition.
LinearPlan preconditioned() { return {.ksp = KSPGMRES, .pc = "beamwarming", .most_iterations = 200}; }

}  // namespace

std::unique_ptr<Stepper> method::BeamWarming::make(const Site& site) {
  site.problem().layout.require_one_rectangle("the method beam-warming");
  if (site.time().step)
    return make_time_stepper(site.problem(), site.time(),
                             site.problem().equations().is_gas() ? corrected() : preconditioned(),
                             FirstOrderStep::linearised);
  const BeamWarmingSettings& settings = site.settings().beam_warming;
  return make_implicit_stepper(site.problem(), {.control = make_march_control({settings.cfl, settings.cfl}),
                                                .linear = factored(),
                                                .steps = PseudoTimeSteps(settings.time_step, settings.beta),
                                                .prefix = site.prefix});
}

}  // namespace steadfast
