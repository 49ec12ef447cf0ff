#include "solve/control/petsc_refusals.hpp"

#include <fmt/ranges.h>
#include <petscsnes.h>

#include <algorithm>
#include <array>
#include <optional>

#include "core/error.hpp"
#include "core/text.hpp"
#include "linear/preconditioner.hpp"

namespace steadfast {
namespace {

/// Options are named without their dash and prefix, and a list has spaces between its words.
struct Refusal {
  std::string_view options;
  std::string_view values;  ///< none if every value is refused
  std::string_view reason;
};

constexpr std::array refusals{
    Refusal{"snes_grid_sequence", "", "the coarse grids are made from the finest; use solver.sequencing"},
    Refusal{"snes_type", "fas", "it cannot keep the state physical; use solver.method multigrid"},
    Refusal{"snes_type", "nasm aspin", "the residual cannot be split into sub-domains; use newton-krylov.subdomains"},
    Refusal{"snes_type", "composite", "solvers cannot be combined in this way; use solver.method hybrid"},
    Refusal{"snes_type", "ngs", "there is no pointwise nonlinear sweep; use solver.method line-gauss-seidel"},
    Refusal{"snes_type", "ksptransposeonly", "it would solve the transposed equations; use ksponly"},
    Refusal{"snes_type", "vinewtonrsls", "the unknowns have no bounds; use newtonls"},
    Refusal{"snes_convergence_test snes_norm_schedule", "",
            "the residual is tested after every step, to choose the next; use solver.tolerance"},
    Refusal{"snes_fd_function", "", "the flow equations are not the gradient of an objective"},
    Refusal{"npc_snes_fd npc_snes_fd_color", "", "give it to the outer SNES, without npc_"},
    Refusal{"ksp_type", "pipecgrr pipelcg qcg", "it needs a symmetric matrix; use gmres or bcgs"},
    Refusal{"ksp_diagonal_scale ksp_view_diagonal_scale", "", "the Jacobian is not stored, so it cannot be scaled"},
    Refusal{"pc_type", "eisenstat", "the Jacobian is not stored; use sor"},
    Refusal{"pc_type", "exotic pfmg smg syspfmg", "it needs a scalar stencil or hypre's own matrix; use mg or hypre"},
    Refusal{"pc_type", "redistribute", "the Jacobian has no rows that it could remove"},
    Refusal{"pc_type", "vpbjacobi", "all blocks are of one size; use pbjacobi"},
    Refusal{"pc_gamg_type", "geo", "it is for scalar problems on triangles; use agg"},
    Refusal{"pc_factor_in_place", "", "the matrix is needed again for the next step"},
    Refusal{"pc_mg_galerkin", "none external",
            "the coarse operators are Galerkin's here; solver.method multigrid discretises the coarse grids anew"},
    Refusal{"ksp_type pc_type", "bddc fetidp nn", "it needs the matrices of finite elements; use -pc_type asm"},
    Refusal{"ksp_type pc_type snes_type", "galerkin h2opus lmvm mpi newtonal patch python shell",
            "it cannot be set up by options alone"},
    Refusal{"snes_convergence_estimate ts_convergence_estimate", "", "use the command steadfast refine"},
    Refusal{"snes_monitor_field snes_monitor_fields ts_dmswarm_monitor_moments", "", "it needs another kind of DM"},
    Refusal{"ts_fd_color", "", "use -snes_fd_color"},
    Refusal{"ts_rhs_jacobian_test_mult ts_rhs_jacobian_test_mult_transpose", "", "use -snes_test_jacobian"},
    Refusal{"ts_adjoint_solve ts_save_trajectory", "", "the steps are not kept; -ts_monitor_solution writes each"}};

/// The prefix of an option, if the rest of its name is `option`.
std::optional<std::string> prefix_before(const std::string& name, std::string_view option) {
  if (!name.ends_with(option)) return std::nullopt;
  std::string prefix = name.substr(0, name.size() - option.size());
  return prefix.empty() || prefix.back() == '_' ? std::optional(prefix) : std::nullopt;
}

/// Whether PETSc can make a solver of this type.
template <class Solver, PetscErrorCode (*Destroy)(Solver*)>
bool knows(PetscErrorCode (*create)(MPI_Comm, Solver*), PetscErrorCode (*set_type)(Solver, const char*),
           const std::string& type) {
  Handle<Solver, Destroy> solver;
  check(create(PETSC_COMM_SELF, solver.out()));
  return set_type(solver, type.c_str()) != PETSC_ERR_ARG_UNKNOWN_TYPE;
}

void require_usable(const std::string& name, const std::string& value) {
  const bool is_on = value.empty() || !is_among(lower_case(value), "0 false no off");
  for (const Refusal& refusal : refusals) {
    const auto is_this = [&](std::string_view option) { return prefix_before(name, option).has_value(); };
    if (std::ranges::none_of(split(refusal.options, ' '), is_this)) continue;
    if (refusal.values.empty() && is_on) throw InputError("-{}: {}", name, refusal.reason);
    if (!value.empty() && is_among(value, refusal.values)) throw InputError("-{} {}: {}", name, value, refusal.reason);
  }
  if ((prefix_before(name, "pc_type") && !knows<PC, PCDestroy>(PCCreate, PCSetType, value)) ||
      (prefix_before(name, "ksp_type") && !knows<KSP, KSPDestroy>(KSPCreate, KSPSetType, value)) ||
      (prefix_before(name, "snes_type") && !knows<SNES, SNESDestroy>(SNESCreate, SNESSetType, value))) {
    throw InputError("-{}: this PETSc has no type '{}'; -help lists those that it has", name, excerpt(value));
  }
  if (prefix_before(name, "pc_mg_levels") && !(to_number(value) >= 1))
    throw InputError("-{}: '{}' is not a number of at least 1", name, excerpt(value));
  if (const auto outer = prefix_before(name, "npc_snes_type");
      outer && !is_among(name_option(*outer, "-snes_type"), "anderson ncg ngmres nrichardson qn")) {
    throw InputError(
        "-{} needs the -{}snes_type anderson, ncg, ngmres, nrichardson or qn; to march before Newton's method, use "
        "solver.method hybrid",
        name, *outer);
  }
  if (const auto prefix = prefix_before(name, "snes_mf");
      prefix && is_on && name_option(*prefix, "-pc_type", PCNONE) != PCNONE)
    throw InputError("-{0} works without a preconditioner; to keep one, use -{0}_operator", name);
}

}  // namespace

void require_usable_petsc_options() {
  register_preconditioners();
  for (const auto& [name, value] : unread_options()) require_usable(lower_case(name), value);
}

void require_ts_type(const std::string& prefix, std::string_view names, std::string_view reason) {
  const std::string type = name_option(prefix, "-ts_type");
  if (type.empty() || is_among(type, names)) return;
  throw InputError("{} {}: {}, so the type is one of {}", prefixed(prefix, "-ts_type"), excerpt(type), reason,
                   fmt::join(split(names, ' '), ", "));
}

}  // namespace steadfast
