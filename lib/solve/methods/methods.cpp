#include "solve/methods/methods.hpp"

#include <algorithm>

#include "config/table.hpp"
#include "core/error.hpp"
#include "solve/accelerated/accelerated_stepper.hpp"
#include "solve/accelerated/anderson_stepper.hpp"
#include "solve/explicit/stable_time_steps.hpp"

namespace steadfast {
namespace {

constexpr std::array methods{
    MethodEntry{Method::automatic, make_automatic, "Newton-Krylov with line multigrid", true, 300, 60},
    MethodEntry{Method::newton, make_newton, "Newton's method with a direct solver", true, 300, 60},
    MethodEntry{Method::newton_krylov, make_newton_krylov, "Newton-Krylov", true, 300, 60},
    MethodEntry{Method::runge_kutta, make_runge_kutta, "four-stage Runge-Kutta", false, 2000000, 50000, 5},
    MethodEntry{Method::beam_warming, make_beam_warming, "approximate factorisation", false, 200000, 5000, 15},
    MethodEntry{Method::line_gauss_seidel, make_line_gauss_seidel, "vertical line sweeps", false, 100000, 3000, 5},
    MethodEntry{Method::qmr, make_qmr, "quasi-minimal residuals", false, 1000, 150},
    MethodEntry{Method::hybrid, make_hybrid, "line Gauss-Seidel, then a direct solver", false, 5000, 300},
    MethodEntry{Method::multigrid, make_multigrid, "full approximation storage", false, 100000, 3000},
};

constexpr int all_levels = 20;

/// Throws InputError unless the case can be followed in time.
void require_time_accuracy(const Case& setup) {
  const SolverSettings& solver = setup.solver;
  if (!setup.time.step) throw InputError("time.steps needs time.step, the size of a step");
  if (!setup.time.steps) throw InputError("time.step needs time.steps, the number of steps");
  if (solver.method != Method::qmr && solver.method != Method::beam_warming) {
    throw InputError("time.step: solver.method {} only finds steady states; qmr and beam-warming are time-accurate",
                     option_text(setup, "solver.method"));
  }
  if (solver.accelerator != AcceleratorKind::none)
    throw InputError("time.step: solver.accelerator jumps towards the steady state, so it cannot be time-accurate");
  if (solver.sequencing.value_or(false))
    throw InputError("time.step: solver.sequencing skips the transient, so it cannot be time-accurate");
  if (setup.flow.lift) throw InputError("time.step: flow.lift needs a steady state; give flow.alpha");
}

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
  if (accelerator == AcceleratorKind::anderson)
    return std::make_unique<AndersonStepper>(site.problem(), entry.make(site));
  return std::make_unique<AcceleratedStepper>(site.problem(), entry.make(site), entry.step_cost);
}

Case settled(Case setup) {
  if (setup.flow.fluid == Fluid::incompressible && setup.scheme.flux == FluxKind::van_leer) {
    throw InputError("scheme.flux: van-leer splits the flux of a gas; with an incompressible fluid use roe or central");
  }
  if (setup.scheme.point_vortex && setup.flow.fluid == Fluid::compressible && setup.flow.mach >= 1) {
    throw InputError("scheme.point-vortex corrects a subsonic far field, and flow.mach is {}", *setup.flow.mach);
  }
  if (setup.time.step || setup.time.steps) {
    if (setup.solver.method == Method::automatic) setup.solver.method = Method::qmr;
    require_time_accuracy(setup);
  }
  const MethodEntry& entry = entry_of(setup.solver.method);
  setup.scheme.limiter = limiter_of(setup);
  const Method march = entry.method == Method::multigrid ? setup.solver.multigrid.smoother : entry.method;
  if (march == Method::runge_kutta) setup.solver.runge_kutta.cfl = cfl_of(setup);
  if (!can_be_accelerated(setup)) setup.solver.accelerator = AcceleratorKind::none;
  setup.solver.sequencing = setup.solver.sequencing.value_or(entry.sequencing);
  setup.solver.max_iterations = setup.solver.max_iterations.value_or(setup.time.steps.value_or(entry.max_iterations));
  return setup;
}

int levels_wanted(const Case& setup) {
  if (setup.solver.sequencing.value_or(false)) return all_levels;
  return setup.solver.method == Method::multigrid ? setup.solver.multigrid.levels : 1;
}

}  // namespace steadfast
