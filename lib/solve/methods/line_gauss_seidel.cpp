#include "solve/implicit/implicit_stepper.hpp"
#include "solve/implicit/march_control.hpp"
#include "solve/methods/methods.hpp"

namespace steadfast {

std::unique_ptr<Stepper> make_line_gauss_seidel(const Site& site) {
  const LineGaussSeidelSettings& settings = site.settings().line_gauss_seidel;
  const Presets sweeps{{"pc_linegs_cfl", "1e30"},
                       {"pc_linegs_pentadiagonal", settings.pentadiagonal ? "true" : "false"}};
  return std::make_unique<ImplicitStepper>(
      site.problem(), ImplicitPlan{.control = std::make_unique<MarchControl>(
                                       MarchControl::Settings{settings.cfl, settings.max_cfl, settings.reuse}),
                                   .linear = {.ksp = KSPPREONLY, .pc = "linegs", .options = sweeps},
                                   .steps = LocalSteps(StepRule::geometric),
                                   .prefix = site.prefix});
}

}  // namespace steadfast
