#include "config/table.hpp"

namespace steadfast {
namespace {

void declare_runge_kutta(OptionTable& table, RungeKuttaSettings& settings, const FlowSettings& flow) {
  const auto incompressible = [&] { return flow.fluid == Fluid::incompressible; };
  table.add("runge-kutta.cfl", settings.cfl, "CFL number. The default is stable for the flux and the smoothing.",
            above(0));
  table.add("runge-kutta.von-neumann", settings.von_neumann,
            "Von Neumann number, of the viscous time step. No step exceeds the viscous limit of stability.", above(0));
  table
      .add("runge-kutta.beta", settings.beta, "Artificial compressibility, over the reference speed squared.", above(0))
      .needs("an incompressible flow.fluid", incompressible);
  table.add("runge-kutta.freeze", settings.freeze,
            "Evaluate the central flux's dissipation and laminar viscous terms once a step, not at every stage.");
  table.add("runge-kutta.smoothing", settings.smoothing, "Coefficient of implicit residual smoothing; 0 is none.",
            between(0, 100));
  table
      .add("runge-kutta.tss", settings.tss,
           "Time-step scaling: continuity takes this share, such as 0.8, of the largest step over volume on its line "
           "from the wall; 0 is none.",
           between(0, 1))
      .needs("an incompressible flow.fluid", incompressible);
}

void declare_accelerators(OptionTable& table, SolverSettings& solver) {
  table.add("dmr.period", solver.dmr.period, "Steps between extrapolations; by default chosen as the run goes.",
            between(1, 1e6));
  table.add("dmr.depth", solver.dmr.depth, "Corrections that are combined; by default chosen as the run goes.",
            between(1, 64));
  table.add("dmr.consecutive", solver.dmr.consecutive,
            "The corrections are those of the last single steps, as in the papers, and not of the last periods.");
  table.add("dmr.variables", solver.dmr.variables, "The variables of a gas that get weights of their own.",
            Choices<DmrVariables>{{"flow-aligned", DmrVariables::flow_aligned},
                                  {"characteristic", DmrVariables::characteristic},
                                  {"conserved", DmrVariables::conserved}});
  table.add("sbmr.period", solver.sbmr.period, "Steps between extrapolations; by default chosen as the run goes.",
            between(1, 1e6));
  table.add("line-sbmr.period", solver.line_sbmr.period,
            "Steps between extrapolations; by default chosen as the run goes.", between(1, 1e6));
  table.add("anderson.period", solver.anderson.period, "Steps of the march in one iteration of Anderson mixing.",
            between(1, 1e6));
  table.add("anderson.depth", solver.anderson.depth, "Earlier states that it keeps, each with its residual.",
            between(1, 200));
}

}  // namespace

void declare_marching_options(OptionTable& table, Case& setup) {
  declare_runge_kutta(table, setup.solver.runge_kutta, setup.flow);
  declare_accelerators(table, setup.solver);
}

}  // namespace steadfast
