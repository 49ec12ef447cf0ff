#include "solve/implicit_stepper.hpp"
#include "solve/march_control.hpp"
#include "solve/methods.hpp"

namespace steadfast {

std::unique_ptr<Stepper> make_beam_warming(const Site& site) {
  const BeamWarmingSettings& settings = site.settings().beam_warming;
  const LinearPlan factored{.ksp = KSPPREONLY, .pc = "beamwarming", .options = {{"pc_beamwarming_cfl", "1e30"}}};
  return std::make_unique<ImplicitStepper>(
      site.problem(),
      ImplicitPlan{.control = std::make_unique<MarchControl>(MarchControl::Settings{settings.cfl, settings.cfl}),
                   .linear = factored,
                   .steps = LocalSteps(settings.time_step, settings.beta),
                   .prefix = site.prefix});
}

}  // namespace steadfast
