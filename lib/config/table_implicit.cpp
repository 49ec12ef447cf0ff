#include "config/table.hpp"

namespace steadfast {
namespace {

void declare_newton(OptionTable& table, NewtonSettings& newton) {
  table.add("newton.cfl", newton.cfl, "CFL number of the first step; by default it suits the start.", above(0));
  table.add("newton.reuse", newton.reuse,
            "Further steps on one factorisation; 0 factors at every step. By default, as many as pay.", at_least(0));
  table.add("newton.lu", newton.lu, "The direct solver; auto takes the one with less predicted work.",
            Choices<DirectSolver>{
                {"auto", DirectSolver::automatic}, {"band", DirectSolver::band}, {"mumps", DirectSolver::mumps}});
  table.add("newton.ordering", newton.ordering, "Of the unknowns, for MUMPS.",
            Choices<Ordering>{{"nested-dissection", Ordering::nested_dissection},
                              {"minimum-degree", Ordering::minimum_degree},
                              {"minimum-fill", Ordering::minimum_fill}});
  table.add("newton.memory", newton.memory, "GB that a factorisation may take, on all ranks; by default what is free.",
            above(0));
}

void declare_krylov(OptionTable& table, NewtonKrylovSettings& krylov, QmrSettings& qmr) {
  table.add("newton-krylov.cfl", krylov.cfl, "CFL number of the first step; by default it suits the start.", above(0));
  table.add("newton-krylov.matrix", krylov.matrix,
            "The Jacobian that a -pc_type of PETSc's is built from; auto is exact for an LU and else first-order.",
            Choices<PreconditionerMatrix>{{"auto", PreconditionerMatrix::automatic},
                                          {"exact", PreconditionerMatrix::exact},
                                          {"first-order", PreconditionerMatrix::first_order}});
  table.add("newton-krylov.subdomains", krylov.subdomains, "Precondition with an LU of each rank's piece of the grid.",
            Choices<SubdomainSolver>{
                {"none", SubdomainSolver::none}, {"band", SubdomainSolver::band}, {"sparse", SubdomainSolver::sparse}});
  table.add("qmr.cfl", qmr.cfl, "CFL number of the first step; by default it suits the start.", above(0));
  table.add("qmr.variant", qmr.variant, "The transpose-free form of QMR: Freund's, or that built on BiCGStab.",
            Choices<QmrVariant>{{"tfqmr", QmrVariant::tfqmr}, {"qmrcgs", QmrVariant::qmrcgs}});
}

void declare_marches(OptionTable& table, BeamWarmingSettings& factored, LineGaussSeidelSettings& lines) {
  table.add("beam-warming.cfl", factored.cfl, "CFL number; it is lowered where the march is unstable.", above(0));
  table.add("beam-warming.beta", factored.beta, "Artificial compressibility, over the reference speed squared.",
            above(0));
  table.add("beam-warming.time-step", factored.time_step,
            "A cell's step follows from the geometric mean of the two directions' spectral radii, from their sum, or "
            "from the sum without viscosity.",
            Choices<StepRule>{
                {"geometric", StepRule::geometric}, {"sum", StepRule::sum}, {"convective", StepRule::convective}});
  table.add("line-gauss-seidel.cfl", lines.cfl, "CFL number at the start; it grows as the residual falls.", above(0));
  table.add("line-gauss-seidel.max-cfl", lines.max_cfl, "Its limit, which is lowered where the march is unstable.",
            above(0));
  table.add("line-gauss-seidel.reuse", lines.reuse, "Further steps on one set of line factors, after the transient.",
            at_least(0));
  table.add("line-gauss-seidel.pentadiagonal", lines.pentadiagonal,
            "Sweep the exact Jacobian in place of the first-order one.");
}

void declare_compositions(OptionTable& table, HybridSettings& hybrid, MultigridSettings& multigrid) {
  Choices<Method> smoothers;
  for (const auto& [word, method, help] : listed<Method>()) {
    if (method->has(MethodTraits::smooths)) smoothers.push_back({word, method});
  }
  table.add("hybrid.orders", hybrid.orders, "By which line Gauss-Seidel lowers the residual before the LU.", above(0));
  table.add("multigrid.levels", multigrid.levels, "Grids in a cycle, where the grid allows so many.", between(1, 20));
  table.add("multigrid.cycle", multigrid.cycle, "Each coarser grid is visited once, or twice.",
            Choices<CycleKind>{{"v", CycleKind::v}, {"w", CycleKind::w}});
  table.add("multigrid.smoother", multigrid.smoother, "It takes the settings of its own section.", smoothers);
  table.add("multigrid.steps", multigrid.steps, "Of the smoother, at each visit to a grid.", at_least(1));
  table.add("multigrid.coarsest", multigrid.coarsest, "The smoother on the coarsest grid too, or a step of newton.",
            Choices<CoarsestSolver>{{"iterative", CoarsestSolver::iterative}, {"direct", CoarsestSolver::direct}});
}

}  // namespace

void declare_implicit_options(OptionTable& table, Case& setup) {
  SolverSettings& solver = setup.solver;
  declare_newton(table, solver.newton);
  declare_krylov(table, solver.newton_krylov, solver.qmr);
  declare_marches(table, solver.beam_warming, solver.line_gauss_seidel);
  declare_compositions(table, solver.hybrid, solver.multigrid);
}

}  // namespace steadfast
