#include "config/table.hpp"

namespace steadfast {

void declare_solver_options(OptionTable& table, Case& setup) {
  SolverSettings& solver = setup.solver;
  table.add("solver.method", solver.method, "How the steady state is reached; all give the same answer.",
            listed<Method>());
  table
      .add("solver.accelerator", solver.accelerator,
           "Extrapolation round a marching method; anderson is PETSc's, for comparison.",
           Choices<AcceleratorKind>{{"none", AcceleratorKind::none},
                                    {"dmr", AcceleratorKind::dmr},
                                    {"sbmr", AcceleratorKind::sbmr},
                                    {"line-sbmr", AcceleratorKind::line_sbmr},
                                    {"anderson", AcceleratorKind::anderson}})
      .needs("a marching solver.method and a steady run", [&] { return can_be_accelerated(setup); });
  table.add("solver.sequencing", solver.sequencing,
            "Start on coarser grids. The default is true for auto, newton and newton-krylov.");
  table.add("solver.tolerance", solver.tolerance, "The relative residual at which a run has converged.", inside(0, 1));
  table.add("solver.max-iterations", solver.max_iterations, "Limit on the finest grid; the default suits the method.",
            at_least(0));
  table.add("solver.max-seconds", solver.max_seconds, "Limit on wall time: the run then saves its state and stops.",
            above(0));
  table.add("solver.start", solver.start, "A solution.h5 to start from.");

  TimeSettings& time = setup.time;
  table.add("time.step", time.step,
            "Makes the run time-accurate. In grid lengths over the free stream's speed of sound (incompressible: "
            "over the reference speed).",
            above(0));
  table.add("time.steps", time.steps, "The number of time steps.", at_least(1));
  table.add("time.order", time.order, "Order of accuracy in time.", between(1, 2)).needs("time.step", [&] {
    return time.step.has_value();
  });
}

}  // namespace steadfast
