#include "config/table.hpp"

namespace steadfast {

void declare_solver_options(OptionTable& table, Case& setup) {
  SolverSettings& solver = setup.solver;
  table.continue_with(Role::method);
  table.add("solver.method", solver.method,
            "The method that finds the steady state. All methods converge to the same solution.", listed<Method>());
  table
      .add("solver.accelerator", solver.accelerator,
           "Speeds up a marching method by extrapolating from its recent steps. The choices are the distributed "
           "minimal residual method (dmr), the sensitivity-based minimal residual method (sbmr), its form for "
           "clustered grids (line-sbmr), and PETSc's Anderson mixing, for comparison.",
           Choices<AcceleratorKind>{{"none", AcceleratorKind::none},
                                    {"dmr", AcceleratorKind::dmr},
                                    {"sbmr", AcceleratorKind::sbmr},
                                    {"line-sbmr", AcceleratorKind::line_sbmr},
                                    {"anderson", AcceleratorKind::anderson}})
      .needs("a marching solver.method and a steady run", [&] { return can_be_accelerated(setup); });
  table.add("solver.sequencing", solver.sequencing,
            "Mesh sequencing: solve on coarser grids first, to get a starting solution. The default is true for the "
            "methods auto, newton and newton-krylov, and false for the others.");
  table.add("solver.tolerance", solver.tolerance,
            "A run has converged when its residual, divided by that of the uniform starting state, has fallen to this "
            "value.",
            inside(0, 1));
  table
      .add("solver.max-iterations", solver.max_iterations,
           "Largest number of iterations on the finest grid. The default depends on the method.", at_least(0))
      .is(Role::limit);
  table
      .add("solver.max-seconds", solver.max_seconds,
           "Limit on the wall-clock time, in seconds. A run that reaches it saves its solution and stops.", above(0))
      .is(Role::limit);
  table
      .add("solver.start", solver.start, "The solution.h5 of an earlier run, to start from instead of a uniform state.")
      .is(Role::limit);

  TimeSettings& time = setup.time;
  table.continue_with(Role::answer);
  table.add("time.step", time.step,
            "Size of the time step; giving it makes the run time-accurate. The unit is the grid's unit of length "
            "divided by the free stream's speed of sound, or by the reference speed for the incompressible fluid.",
            above(0));
  table.add("time.steps", time.steps, "Number of time steps in a time-accurate run.", at_least(1));
  table
      .add("time.order", time.order,
           "Order of accuracy in time: 1 is backward Euler, and 2 is the second-order backward difference formula "
           "(BDF2).",
           between(1, 2))
      .needs("time.step", [&] { return time.step.has_value(); });
}

}  // namespace steadfast
