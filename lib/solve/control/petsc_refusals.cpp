#include "solve/control/petsc_refusals.hpp"

#include <fmt/ranges.h>
#include <petscsnes.h>

#include <array>

#include "core/error.hpp"
#include "core/text.hpp"
#include "linear/preconditioner.hpp"

namespace steadfast {
namespace {

struct Refusal {
  std::string_view option;  ///< without its dash and prefix
  std::string_view values;  ///< with spaces between them; none if every value is refused
  std::string_view reason;
};

constexpr std::string_view needs_elements = "it needs the matrices of finite elements; use -pc_type asm";
constexpr std::string_view needs_code = "it cannot be set up by options alone";
constexpr std::string_view tests_steps = "the residual is tested after every step, to choose the next; use solver.tolerance";

constexpr std::array refusals{
    Refusal{"snes_grid_sequence", "", "the coarse grids are made from the finest; use solver.sequencing"},
    Refusal{"npc_snes_type", "",
            "a nonlinear preconditioner is not supported; to mix the steps of a marching method as NGMRES would, use "
            "solver.accelerator anderson"},
    Refusal{"snes_type", "fas", "it cannot keep the state physical; use solver.method multigrid"},
    Refusal{"snes_type", "nasm aspin", "the residual cannot be split into sub-domains; use newton-krylov.subdomains"},
    Refusal{"snes_type", "composite", "solvers cannot be combined in this way; use solver.method hybrid"},
    Refusal{"snes_type", "ngs", "there is no pointwise nonlinear sweep; use solver.method line-gauss-seidel"},
    Refusal{"snes_type", "ksptransposeonly", "it would solve the transposed equations; use ksponly"},
    Refusal{"snes_type", "vinewtonrsls", "the unknowns have no bounds; use newtonls"},
    Refusal{"snes_type", "newtonal patch python shell", needs_code},
    Refusal{"snes_convergence_test", "", tests_steps},
    Refusal{"snes_norm_schedule", "none initialonly finalonly initialfinalonly", tests_steps},
    Refusal{"snes_fd_function", "", "the flow equations are not the gradient of an objective"},
    Refusal{"ksp_type", "pipecgrr pipelcg qcg", "it needs a symmetric matrix; use gmres or bcgs"},
    Refusal{"ksp_type", "fetidp", needs_elements},
    Refusal{"ksp_type", "python", needs_code},
    Refusal{"pc_type", "bddc nn", needs_elements},
    Refusal{"pc_type", "exotic pfmg smg syspfmg", "it needs a scalar stencil or hypre's own matrix; use mg or hypre"},
    Refusal{"pc_type", "redistribute", "the Jacobian has no rows that it could remove"},
    Refusal{"pc_type", "vpbjacobi", "all blocks are of one size; use pbjacobi"},
    Refusal{"pc_type", "galerkin h2opus patch python shell", needs_code},
    Refusal{"pc_mg_galerkin", "none external",
            "the coarse operators are Galerkin's here; solver.method multigrid discretises the coarse grids anew"}};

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
  for (const Refusal& refusal : refusals) {
    if (!prefix_before(name, refusal.option)) continue;
    if (refusal.values.empty()) throw InputError("-{}: {}", name, refusal.reason);
    if (!value.empty() && is_among(value, refusal.values)) throw InputError("-{} {}: {}", name, value, refusal.reason);
  }
  if ((prefix_before(name, "pc_type") && !knows<PC, PCDestroy>(PCCreate, PCSetType, value)) ||
      (prefix_before(name, "ksp_type") && !knows<KSP, KSPDestroy>(KSPCreate, KSPSetType, value)) ||
      (prefix_before(name, "snes_type") && !knows<SNES, SNESDestroy>(SNESCreate, SNESSetType, value))) {
    throw InputError("-{}: this PETSc has no type '{}'; -help lists those that it has", name, excerpt(value));
  }
  const std::optional<std::string> prefix = prefix_before(name, "snes_mf");
  if (prefix && !is_among(value, "0 false no off") && name_option(*prefix, "-pc_type", PCNONE) != PCNONE)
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
