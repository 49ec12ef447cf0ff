#include "config/table.hpp"

namespace steadfast {
namespace {

void declare_runge_kutta(OptionTable& table, RungeKuttaSettings& settings, const FlowSettings& flow) {
  const auto incompressible = [&] { return flow.fluid == Fluid::incompressible; };
  table.add("runge-kutta.cfl", settings.cfl,
            "CFL number. The default is a stable value for the chosen flux and residual smoothing.", above(0));
  table.add("runge-kutta.von-neumann", settings.von_neumann,
            "Von Neumann number, which sets the viscous time step as the CFL number sets the convective one. Whatever "
            "its value, no step exceeds the viscous stability limit.",
            above(0));
  table
      .add("runge-kutta.beta", settings.beta,
           "Artificial compressibility of the incompressible fluid, divided by the square of the reference speed.",
           above(0))
      .needs("an incompressible flow.fluid", incompressible);
  table.add("runge-kutta.freeze", settings.freeze,
            "Evaluate the viscous terms and the central flux's dissipation only once in a step, instead of at every "
            "stage. This has no effect in turbulent flow.");
  table.add("runge-kutta.smoothing", settings.smoothing,
            "Coefficient of implicit residual smoothing; 0 turns the smoothing off.", between(0, 100));
  table
      .add("runge-kutta.tss", settings.tss,
           "Coefficient of time-step scaling (TSS), typically 0.8; 0 turns it off. In the continuity equation, each "
           "cell's time step per unit volume is raised to this fraction of the largest on its wall-normal grid line.",
           between(0, 1))
      .needs("an incompressible flow.fluid", incompressible);
}

void declare_accelerators(OptionTable& table, SolverSettings& solver) {
  table.add("dmr.period", solver.dmr.period,
            "Number of steps between extrapolations of the distributed minimal residual (DMR) method. By default it "
            "adapts to the rate of convergence.",
            between(1, 1e6));
  table.add("dmr.depth", solver.dmr.depth,
            "Number of earlier corrections (changes of the solution) that an extrapolation combines. By default it "
            "adapts as the run goes.",
            between(1, 64));
  table.add("dmr.consecutive", solver.dmr.consecutive,
            "Combine the corrections of the last few single steps, as Lee and Dulikravich do. If false, each "
            "correction is the change over a whole period between extrapolations.");
  table.add("dmr.variables", solver.dmr.variables,
            "The variables of a gas that get separate weights in an extrapolation. The flow-aligned ones are entropy, "
            "pressure, and the velocity along and across the local flow.",
            Choices<DmrVariables>{{"flow-aligned", DmrVariables::flow_aligned},
                                  {"characteristic", DmrVariables::characteristic},
                                  {"conserved", DmrVariables::conserved}});
  table.add("sbmr.period", solver.sbmr.period,
            "Number of steps between extrapolations of the sensitivity-based minimal residual (SBMR) method. By "
            "default it adapts to the rate of convergence.",
            between(1, 1e6));
  table.add("line-sbmr.period", solver.line_sbmr.period,
            "Number of steps between extrapolations of line SBMR, the sensitivity-based minimal residual method with "
            "separate weights on each grid line. By default it adapts to the rate of convergence.",
            between(1, 1e6));
  table.add("anderson.period", solver.anderson.period,
            "Number of steps of solver.method in each iteration of Anderson mixing.", between(1, 1e6));
  table.add("anderson.depth", solver.anderson.depth,
            "Number of earlier solutions that Anderson mixing keeps, each with its residual.", between(1, 200));
}

}  // namespace

void declare_marching_options(OptionTable& table, Case& setup) {
  table.continue_with(Role::method);
  declare_runge_kutta(table, setup.solver.runge_kutta, setup.flow);
  declare_accelerators(table, setup.solver);
}

}  // namespace steadfast
