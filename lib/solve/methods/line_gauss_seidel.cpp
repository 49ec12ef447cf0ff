#include "solve/implicit/steppers.hpp"
#include "solve/methods/methods.hpp"

namespace steadfast {

std::unique_ptr<Stepper> method::LineGaussSeidel::make(const Site& site) {
  const LineGaussSeidelSettings& settings = site.settings().line_gauss_seidel;
  const Presets sweeps{{"pc_linegs_cfl", "1e30"},
                       {"pc_linegs_pentadiagonal", settings.pentadiagonal ? "true" : "false"}};
  return make_implicit_stepper(site.problem(),
                               {.control = make_march_control({settings.cfl, settings.max_cfl, settings.reuse}),
                                .linear = {.ksp = KSPPREONLY, .pc = "linegs", .options = sweeps},
                                .steps = PseudoTimeSteps(StepRule::geometric),
                                .prefix = site.prefix});
}

}  // namespace steadfast
