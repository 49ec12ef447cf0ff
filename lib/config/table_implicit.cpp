#include "config/table.hpp"

namespace steadfast {
namespace {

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

void declare_implicit_options(OptionTable& table, Case& setup) {
  table.continue_with(Role::method);
  SolverSettings& solver = setup.solver;
  declare_newton(table, solver.newton);
  declare_krylov(table, solver.newton_krylov, solver.qmr);
  declare_marches(table, solver.beam_warming, solver.line_gauss_seidel);
  declare_compositions(table, solver.hybrid, solver.multigrid);
}

}  // namespace steadfast
