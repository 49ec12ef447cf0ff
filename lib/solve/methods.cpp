#include "solve/methods.hpp"

#include <algorithm>

#include "config/table.hpp"
#include "core/error.hpp"
#include "solve/accelerated_stepper.hpp"
#include "solve/ngmres_stepper.hpp"

namespace steadfast {
namespace {

constexpr std::array methods{
    MethodEntry{Method::automatic, make_automatic, "Newton-Krylov with line multigrid", true, 300, 60},
    MethodEntry{Method::newton, make_newton, "Newton's method with a direct solver", true, 300, 60},
    MethodEntry{Method::newton_krylov, make_newton_krylov, "Newton-Krylov", true, 300, 60},
    MethodEntry{Method::runge_kutta, make_runge_kutta, "four-stage Runge-Kutta", false, 2000000, 50000, 5},
    MethodEntry{Method::beam_warming, make_beam_warming, "approximate factorisation", false, 200000, 5000},
    MethodEntry{Method::line_gauss_seidel, make_line_gauss_seidel, "vertical line sweeps", false, 100000, 3000},
};

constexpr int all_levels = 20;

}  // namespace

const MethodEntry& entry_of(Method method) {
  const auto* found =
      std::find_if(methods.begin(), methods.end(), [&](const MethodEntry& entry) { return entry.method == method; });
  if (found == methods.end()) throw InputError("solver.method: this method is not built");
  return *found;
}

std::unique_ptr<Stepper> make_stepper(const Site& site) {
  const MethodEntry& entry = entry_of(site.settings().method);
  const AcceleratorKind accelerator = site.settings().accelerator;
  if (accelerator == AcceleratorKind::none) return entry.make(site);
  if (accelerator == AcceleratorKind::ngmres) return std::make_unique<NgmresStepper>(site.problem(), entry.make(site));
  return std::make_unique<AcceleratedStepper>(site.problem(), entry.make(site), entry.step_cost);
}

Case settled(Case setup) {
  if (setup.flow.fluid == Fluid::incompressible && setup.scheme.flux == FluxKind::van_leer) {
    throw InputError("scheme.flux: van-leer splits the flux of a gas; with an incompressible fluid use roe or central");
  }
  const MethodEntry& entry = entry_of(setup.solver.method);
  setup.scheme.limiter = limiter_of(setup);
  if (!can_be_accelerated(setup)) setup.solver.accelerator = AcceleratorKind::none;
  setup.solver.sequencing = setup.solver.sequencing.value_or(entry.sequencing);
  setup.solver.max_iterations = setup.solver.max_iterations.value_or(setup.time.steps.value_or(entry.max_iterations));
  return setup;
}

int levels_wanted(const Case& setup) { return setup.solver.sequencing.value_or(false) ? all_levels : 1; }

}  // namespace steadfast
