#include "solve/implicit/direct_solver.hpp"

#include <algorithm>

#include "core/collective.hpp"
#include "core/error.hpp"
#include "platform/memory.hpp"

namespace steadfast {
namespace {

constexpr bool has_mumps = PetscDefined(HAVE_MUMPS) != 0;
constexpr double gigabyte = 1e9;

/// When `auto` takes the band, it starts in single precision.
constexpr double single_speed_up = 2.5;

/// Of MUMPS's workspace, in percent over its estimate.
constexpr PetscInt least_raised_margin = 50;
constexpr PetscInt largest_margin = 3200;

/// Its coarser levels and Krylov vectors make newton-krylov this much larger than line-gauss-seidel.
constexpr double krylov_over_lines = 2;

double allowance(const Problem& problem, MPI_Comm holders) {
  const std::optional<double> given = problem.settings.newton.memory;
  return given ? *given * gigabyte : reduced(problem.layout.comm, free_memory(holders), MPI_MIN);
}

double need(const Problem& problem, const FactorCost& cost) { return cost.bytes + jacobian_bytes(problem.layout); }

bool fits(const Problem& problem, const FactorCost& cost, MPI_Comm holders) {
  return need(problem, cost) <= allowance(problem, holders);
}

std::string way_out(const Problem& problem) {
  std::string krylov = fmt::format("solver.method newton-krylov would need about {:.3g} GB",
                                   krylov_over_lines * line_solver_bytes(problem.layout) / gigabyte);
  const FactorCost sparse = sparse_cost(problem.residual);
  if (!fits(problem, sparse, problem.layout.comm)) return krylov;
  return fmt::format("{}, and newton with newton.lu mumps {:.3g} GB", krylov, need(problem, sparse) / gigabyte);
}

/// The margin of MUMPS's workspace, if that is what a factorisation ran out of.
std::optional<PetscInt> exhausted_margin([[maybe_unused]] PC pc) {
#ifdef PETSC_HAVE_MUMPS
  MatSolverType package = query(PCFactorGetMatSolverType, pc);
  if (package == nullptr || std::string_view(package) != MATSOLVERMUMPS) return std::nullopt;
  PetscInt error = 0;
  PetscInt margin = 0;
  Mat factors = query(PCFactorGetMatrix, pc);
  check(MatMumpsGetInfog(factors, 1, &error));
  check(MatMumpsGetIcntl(factors, 14, &margin));
  constexpr std::array workspace_errors{-8, -9, -11, -14, -15, -17, -20};
  if (std::ranges::find(workspace_errors, error) != workspace_errors.end()) return margin;
  constexpr std::array allocation_errors{-5, -7, -13, -19};
  if (std::ranges::find(allocation_errors, error) != allocation_errors.end())
    throw std::runtime_error("MUMPS ran out of memory; solver.method newton-krylov needs far less");
#endif
  return std::nullopt;
}

}  // namespace

DirectSolver direct_solver_for(const Problem& problem) {
  const DirectSolver given = problem.settings.newton.lu;
  if (given != DirectSolver::automatic) return given;
  if (!has_mumps) return DirectSolver::band;
  if (size_of(problem.layout.comm) > 1 || !problem.layout.is_one_rectangle()) return DirectSolver::mumps;
  const FactorCost band = band_cost(problem.residual);
  if (band.factor_work > single_speed_up * sparse_cost(problem.residual).factor_work ||
      !fits(problem, band, PETSC_COMM_SELF))
    return DirectSolver::mumps;
  return DirectSolver::band;
}

void require_memory(const Problem& problem, const char* solver, const FactorCost& cost, MPI_Comm holders) {
  if (fits(problem, cost, holders)) return;
  const Extent cells = problem.layout.cells();
  const double limit = allowance(problem, holders);
  throw InputError("{} of {} cells needs about {:.3g} GB of memory, and {} {:.3g} GB; {}", solver,
                   problem.layout.is_one_rectangle() ? fmt::format("{}x{}", cells.ni, cells.nj)
                                                     : fmt::format("{:.0f}", problem.layout.cell_count()),
                   need(problem, cost) / gigabyte,
                   problem.settings.newton.memory ? "newton.memory is" : "there are only", limit / gigabyte,
                   way_out(problem));
}

void prefer_mumps(PC pc) {
  if (has_mumps) check(PCFactorSetMatSolverType(pc, MATSOLVERMUMPS));
}

Presets::value_type mumps_ordering(Ordering ordering) {
  // PORD is the nested dissection that every build of MUMPS has.
  const char* code = ordering == Ordering::nested_dissection ? "4" : ordering == Ordering::minimum_fill ? "2" : "0";
  return {"mat_mumps_icntl_7", code};
}

void set_up_factors(KSP ksp, Mat product, Mat matrix) {
  PC pc = query(KSPGetPC, ksp);
  while (true) {
    check(KSPSetOperators(ksp, product, matrix));
    check(KSPSetUp(ksp));
    check(KSPSetUpOnBlocks(ksp));
    const std::optional<PetscInt> margin = exhausted_margin(pc);
    if (!margin) return;
    if (*margin >= largest_margin) throw std::runtime_error("MUMPS finds no workspace large enough for this matrix");
    // PETSc never factors again with a MUMPS that has failed, and a new one takes its margin from the options.
    const std::string option = prefixed(prefix_of(ksp), "-mat_mumps_icntl_14");
    check(PetscOptionsSetValue(nullptr, option.c_str(),
                               std::to_string(std::max(2 * *margin, least_raised_margin)).c_str()));
    check(PCReset(pc));
  }
}

}  // namespace steadfast
