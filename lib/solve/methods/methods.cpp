#include "solve/methods/methods.hpp"

#include "config/table.hpp"
#include "core/error.hpp"
#include "mesh/reference.hpp"
#include "solve/explicit/stable_time_steps.hpp"

namespace steadfast {
namespace {

constexpr int all_levels = 20;

bool is_multigrid(const SolverSettings& solver) { return solver.method == Methods::choose<method::Multigrid>(); }

/// Throws InputError unless the case can be followed in time.
void require_time_accuracy(const Case& setup) {
  const SolverSettings& solver = setup.solver;
  if (!setup.time.step) throw InputError("time.steps needs time.step, the size of a step");
  if (!setup.time.steps) throw InputError("time.step needs time.steps, the number of steps");
  if (!solver.method->has(MethodTraits::follows_time)) {
    throw InputError(
        "time.step: solver.method {} only finds steady states; auto, qmr and beam-warming are time-accurate",
        solver.method->name);
  }
  if (solver.accelerator != AcceleratorKind::none)
    throw InputError("time.step: solver.accelerator jumps towards the steady state, so it cannot be time-accurate");
  if (solver.sequencing.value_or(false))
    throw InputError("time.step: solver.sequencing skips the transient, so it cannot be time-accurate");
  if (solver.accuracy) throw InputError("time.step: solver.accuracy needs a steady state");
  if (setup.flow.lift) throw InputError("time.step: flow.lift needs a steady state; give flow.alpha");
}

void require_axial_stream(const Case& setup) {
  const char* key = setup.flow.lift                           ? "flow.lift"
                    : setup.scheme.point_vortex.given == true ? "scheme.point-vortex"
                                                              : nullptr;
  if (key != nullptr) throw InputError("{}: an axisymmetric flow has no lift", key);
  if (std::remainder(setup.flow.alpha, 180) != 0)
    throw InputError("flow.alpha: an axisymmetric stream runs along the x axis, not at {} degrees", setup.flow.alpha);
}

}  // namespace

std::unique_ptr<Stepper> make_stepper(Method method, const Site& site) {
  std::unique_ptr<Stepper> stepper;
  Methods::visit(method, [&]<class M>(M /*method*/) { stepper = M::make(site); });
  return stepper;
}

Case with_defaults(Case setup, const Domain& domain) {
  setup.flow.geometry = domain.is_axisymmetric ? FlowGeometry::axisymmetric : FlowGeometry::planar;
  if (domain.is_axisymmetric) require_axial_stream(setup);
  setup.reference = reference_of(setup, domain);
  const FlowEquations equations(setup, domain.segments);
  SolverSettings& solver = setup.solver;
  if (setup.time.step || setup.time.steps) {
    require_time_accuracy(setup);
    solver.sequencing = false;
  }
  if (solver.accuracy && !solver.error_bars) throw InputError("solver.accuracy needs solver.error-bars");
  setup.scheme = equations.scheme();
  const Method march = is_multigrid(solver) ? solver.multigrid.smoother : solver.method;
  if (march == Methods::choose<method::RungeKutta>()) solver.runge_kutta.cfl = cfl_of(equations, solver.runge_kutta);
  if (!can_be_accelerated(setup)) solver.accelerator = AcceleratorKind::none;
  solver.sequencing = solver.sequencing.value_or(solver.method->has(MethodTraits::sequences));
  solver.max_iterations = solver.max_iterations.value_or(setup.time.steps.value_or(solver.method->max_iterations));
  return setup;
}

int levels_wanted(const Case& setup) {
  if (setup.solver.sequencing.value_or(false)) return all_levels;
  return is_multigrid(setup.solver) ? setup.solver.multigrid.levels : 1;
}

}  // namespace steadfast
