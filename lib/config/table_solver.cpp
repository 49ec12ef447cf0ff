#include <algorithm>

#include "config/table.hpp"

namespace steadfast {
namespace {

void declare_solver(OptionTable& table, Case& setup) {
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
  Option& tolerance = table.add(
      "solver.tolerance", solver.tolerance,
      "A run has converged when its residual, divided by that of the uniform starting state, has fallen to this "
      "value. With solver.accuracy the default is 1e-5 times that, within 1e-10 and 1e-7.",
      inside(0, 1));
  tolerance.assign = [&solver, plain = tolerance.assign](std::string_view text) {
    plain(text);
    solver.tolerance_is_given = true;
  };
  table.add("solver.error-bars", solver.error_bars,
            "After a steady run, estimate how far its results are from those of an infinitely fine grid.");
  table.continue_with(Role::answer);
  Option& accuracy =
      table.add("solver.accuracy", solver.accuracy,
                "Refine and adapt the grid until the error bars of cl and cd are below this fraction of their values, "
                "which count as at least 0.1 and 0.005.",
                inside(0, 1));
  accuracy.assign = [&solver, plain = accuracy.assign](std::string_view text) {
    plain(text);
    if (!solver.tolerance_is_given) solver.tolerance = std::clamp(1e-5 * solver.accuracy.value_or(0), 1e-10, 1e-7);
  };
  table.continue_with(Role::limit);
  table.add("solver.max-cells", solver.max_cells, "The most cells that an adapted grid may have.", at_least(1))
      .needs("solver.accuracy", [&] { return solver.accuracy.has_value(); });
  table.add("solver.max-iterations", solver.max_iterations,
            "Largest number of iterations on the finest grid. The default depends on the method.", at_least(0));
  table.add("solver.max-seconds", solver.max_seconds,
            "Limit on the wall-clock time, in seconds. A run that reaches it saves its solution and stops.", above(0));
  table.add("solver.start", solver.start,
            "The solution.h5 of an earlier run, to start from instead of a uniform state.");
}

void declare_time(OptionTable& table, TimeSettings& time) {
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

void declare_newton(OptionTable& table, NewtonSettings& newton) {
  table.add("newton.cfl", newton.cfl,
            "CFL number of the first step. By default it is 5 from a uniform state, and at least 10000 from a nearby "
            "solution.",
            above(0));
  table.add("newton.reuse", newton.reuse,
            "Number of further steps that reuse an LU factorisation; 0 factors the Jacobian at every step. By default "
            "the factors are reused for as long as that saves work.",
            at_least(0));
  table.add("newton.lu", newton.lu,
            "The direct solver: LAPACK's banded LU, or the sparse solver MUMPS. On one rank, auto takes the one that "
            "is predicted to need less work; on several, it takes MUMPS.",
            Choices<DirectSolver>{
                {"auto", DirectSolver::automatic}, {"band", DirectSolver::band}, {"mumps", DirectSolver::mumps}});
  table.add("newton.ordering", newton.ordering, "How MUMPS orders the unknowns to reduce fill-in.",
            Choices<Ordering>{{"nested-dissection", Ordering::nested_dissection},
                              {"minimum-degree", Ordering::minimum_degree},
                              {"minimum-fill", Ordering::minimum_fill}});
  table.add("newton.memory", newton.memory,
            "Memory in GB that an LU factorisation may take, summed over all ranks. The default is the available "
            "memory.",
            above(0));
}

void declare_krylov(OptionTable& table, NewtonKrylovSettings& krylov, QmrSettings& qmr) {
  table.add("newton-krylov.cfl", krylov.cfl,
            "CFL number of the first step. By default it is 5 from a uniform state, and at least 500 from a nearby "
            "solution. The method auto uses this option too.",
            above(0));
  table.add("newton-krylov.matrix", krylov.matrix,
            "The Jacobian from which one of PETSc's own preconditioners (-pc_type) is built. With auto, an LU "
            "factorisation gets the exact Jacobian, and any other preconditioner gets the first-order one.",
            Choices<PreconditionerMatrix>{{"auto", PreconditionerMatrix::automatic},
                                          {"exact", PreconditionerMatrix::exact},
                                          {"first-order", PreconditionerMatrix::first_order}});
  table.add("newton-krylov.subdomains", krylov.subdomains,
            "Precondition GMRES with a banded or a sparse LU factorisation of each rank's part of the grid. With "
            "none, the default multigrid preconditioner is used.",
            Choices<SubdomainSolver>{
                {"none", SubdomainSolver::none}, {"band", SubdomainSolver::band}, {"sparse", SubdomainSolver::sparse}});
  table.add("qmr.cfl", qmr.cfl,
            "CFL number of the first step. By default it is 5 from a uniform state, and at least 500 from a nearby "
            "solution.",
            above(0));
  table.add("qmr.variant", qmr.variant,
            "The quasi-minimal residual (QMR) solver: tfqmr is Freund's transpose-free QMR, and qmrcgs is the variant "
            "built on BiCGStab.",
            Choices<QmrVariant>{{"tfqmr", QmrVariant::tfqmr}, {"qmrcgs", QmrVariant::qmrcgs}});
}

void declare_marches(OptionTable& table, BeamWarmingSettings& factored, LineGaussSeidelSettings& lines) {
  table.add("beam-warming.cfl", factored.cfl, "CFL number. The run lowers it if the iteration proves unstable.",
            above(0));
  table.add("beam-warming.beta", factored.beta,
            "Artificial compressibility of the incompressible fluid, divided by the square of the reference speed.",
            above(0));
  table.add("beam-warming.time-step", factored.time_step,
            "How a cell's time step follows from its spectral radii in the two grid directions: geometric uses their "
            "geometric mean, sum uses their sum, and convective uses their sum without the viscous terms.",
            Choices<StepRule>{
                {"geometric", StepRule::geometric}, {"sum", StepRule::sum}, {"convective", StepRule::convective}});
  table.add("line-gauss-seidel.cfl", lines.cfl,
            "CFL number of the first step. The CFL number then grows as the residual falls.", above(0));
  table.add("line-gauss-seidel.max-cfl", lines.max_cfl,
            "Upper limit of the CFL number. The run lowers this limit if the iteration proves unstable.", above(0));
  table.add("line-gauss-seidel.reuse", lines.reuse,
            "Number of further steps that reuse the LU factors of the grid lines, once the initial transient has "
            "passed; 0 factors them at every step.",
            at_least(0));
  table.add("line-gauss-seidel.pentadiagonal", lines.pentadiagonal,
            "Use the exact Jacobian, whose lines are block pentadiagonal, instead of the block tridiagonal "
            "first-order Jacobian.");
}

void declare_compositions(OptionTable& table, HybridSettings& hybrid, MultigridSettings& multigrid) {
  Choices<Method> smoothers;
  for (const auto& [word, method, help] : listed<Method>()) {
    if (method->has(MethodTraits::smooths)) smoothers.push_back({word, method});
  }
  table.add("hybrid.orders", hybrid.orders,
            "Orders of magnitude by which line Gauss-Seidel lowers the residual before Newton's method takes over.",
            above(0));
  table.add("multigrid.levels", multigrid.levels,
            "Number of grids in a cycle, including the finest. Fewer are used if the grid cannot be coarsened so "
            "often.",
            between(1, 20));
  table.add("multigrid.cycle", multigrid.cycle,
            "A V-cycle visits the next coarser grid once, and a W-cycle visits it twice.",
            Choices<CycleKind>{{"v", CycleKind::v}, {"w", CycleKind::w}});
  table.add("multigrid.smoother", multigrid.smoother,
            "The method that smooths the error on each grid. It takes its settings from its own section, such as "
            "[line-gauss-seidel].",
            smoothers);
  table.add("multigrid.steps", multigrid.steps, "Number of steps of the smoother at each visit to a grid.",
            at_least(1));
  table.add("multigrid.coarsest", multigrid.coarsest,
            "The solver on the coarsest grid: iterative uses the smoother, and direct takes one Newton step with an "
            "LU factorisation.",
            Choices<CoarsestSolver>{{"iterative", CoarsestSolver::iterative}, {"direct", CoarsestSolver::direct}});
}

}  // namespace

void declare_solver_options(OptionTable& table, Case& setup) {
  declare_solver(table, setup);
  declare_time(table, setup.time);
  table.continue_with(Role::method);
  SolverSettings& solver = setup.solver;
  declare_runge_kutta(table, solver.runge_kutta, setup.flow);
  declare_accelerators(table, solver);
  declare_newton(table, solver.newton);
  declare_krylov(table, solver.newton_krylov, solver.qmr);
  declare_marches(table, solver.beam_warming, solver.line_gauss_seidel);
  declare_compositions(table, solver.hybrid, solver.multigrid);
}

}  // namespace steadfast
