#include "solve/methods.hpp"

#include <algorithm>

#include "core/error.hpp"

namespace steadfast {
namespace {

constexpr std::array methods{
    MethodEntry{Method::automatic, make_automatic, "Newton-Krylov with line multigrid", true, 300, 60},
    MethodEntry{Method::newton, make_newton, "Newton's method with a direct solver", true, 300, 60},
    MethodEntry{Method::newton_krylov, make_newton_krylov, "Newton-Krylov", true, 300, 60},
    MethodEntry{Method::runge_kutta, make_runge_kutta, "four-stage Runge-Kutta", false, 2000000, 50000},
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

Case settled(Case setup) {
  if (setup.flow.fluid == Fluid::incompressible && setup.scheme.flux == FluxKind::van_leer) {
    throw InputError("scheme.flux: van-leer splits the flux of a gas; with an incompressible fluid use roe or central");
  }
  const MethodEntry& entry = entry_of(setup.solver.method);
  setup.scheme.limiter = limiter_of(setup);
  setup.solver.sequencing = setup.solver.sequencing.value_or(entry.sequencing);
  setup.solver.max_iterations = setup.solver.max_iterations.value_or(setup.time.steps.value_or(entry.max_iterations));
  return setup;
}

int levels_wanted(const Case& setup) { return setup.solver.sequencing.value_or(false) ? all_levels : 1; }

}  // namespace steadfast
