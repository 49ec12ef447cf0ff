#include "solve/implicit/petsc_types.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "core/error.hpp"
#include "core/text.hpp"

namespace steadfast {
namespace {

struct Refusal {
  std::string_view names;  ///< with spaces between them
  std::string_view reason;
};

constexpr std::array refused_snes_types{
    Refusal{"fas", "PETSc's nonlinear multigrid cannot keep the state physical; use solver.method multigrid"},
    Refusal{"nasm aspin", "the residual cannot be split into sub-domains; use newton-krylov.subdomains"},
    Refusal{"composite", "solvers cannot be combined this way; use solver.method hybrid, or solver.accelerator"},
    Refusal{"ngs", "there is no pointwise nonlinear sweep; use solver.method line-gauss-seidel"},
    Refusal{"ksptransposeonly", "it would solve the transposed equations; use ksponly"},
    Refusal{"patch shell python newtonal", "it needs code of its own; use newtonls or newtontr"}};

constexpr std::array refused_snes_options{
    Refusal{"-snes_grid_sequence", "the coarse grids are made from the finest; use solver.sequencing"},
    Refusal{"-npc_snes_type",
            "nonlinear preconditioners are not supported; solver.accelerator anderson mixes the steps of a marching "
            "method, as NGMRES would"},
    Refusal{"-snes_convergence_test -snes_norm_schedule",
            "steadfast tests the residual after every step, to choose the next one; use solver.tolerance"},
    Refusal{"-snes_fd_function", "the flow equations are not the gradient of an objective"}};

constexpr std::array refused_pc_types{
    Refusal{"cholesky icc", "the Jacobian is not symmetric; use lu or ilu"},
    Refusal{"shell python mat patch", "it needs code of its own; linemg is the default"}};

void refuse_among(std::span<const Refusal> refusals, const std::string& option, const std::string& type) {
  for (const Refusal& refusal : refusals) {
    if (is_among(type, refusal.names)) throw InputError("{} {}: {}", option, type, refusal.reason);
  }
}

// Sound waves tie the unknowns of the mean flow together, the more strongly the longer the time step is. A
// preconditioner that takes them one by one is therefore built for a short step, and needs many iterations.
constexpr const char* cfl_for_separate_unknowns = "3";
constexpr const char* cfl_for_separate_continuity = "20";
constexpr int weak_pc_iterations = 150;

/// Two splits: the mean flow and the turbulence model, or without a model the first unknown and the others.
Presets splits_for(const std::string& prefix, const FlowEquations& equations) {
  const auto fields = [](int first, int end) {
    std::vector<int> numbers(end - first);
    std::iota(numbers.begin(), numbers.end(), first);
    return fmt::to_string(fmt::join(numbers, ","));
  };
  const int second = equations.model()->turbulent() ? equations.flow_unknowns() : 1;
  Presets presets{{"pc_fieldsplit_0_fields", fields(0, second)},
                  {"pc_fieldsplit_1_fields", fields(second, equations.unknowns())}};
  for (const auto& [name, ours] : presets) {
    if (name_option(prefix, '-' + name, ours) != ours) return {{"pc_matrix_cfl", cfl_for_separate_unknowns}};
  }
  if (second == 1) presets.emplace_back("pc_matrix_cfl", cfl_for_separate_continuity);
  return presets;
}

/// Whether a preconditioner with this prefix can use a matrix of blocks, down to its innermost solver.
bool takes_blocks(const std::string& prefix, const std::string& type) {
  if (is_among(type, "asm gasm bjacobi"))
    return takes_blocks(prefix + "sub_", name_option(prefix, "-sub_pc_type", PCILU));
  if (is_among(type, "lu ilu"))
    return is_among(name_option(prefix, "-pc_factor_mat_solver_type", MATSOLVERPETSC), "petsc mumps");
  return is_among(type, "bandlu jacobi pbjacobi");
}

}  // namespace

void require_usable_snes(const std::string& prefix) {
  refuse_among(refused_snes_types, prefixed(prefix, "-snes_type"), name_option(prefix, "-snes_type", "newtonls"));
  for (const Refusal& refusal : refused_snes_options) {
    for (const std::string_view name : split(refusal.names, ' ')) {
      if (has_option(prefix, std::string(name)))
        throw InputError("{}: {}", prefixed(prefix, std::string(name)), refusal.reason);
    }
  }
  if (flag_option(prefix, "-snes_mf", false) && name_option(prefix, "-pc_type", PCNONE) != PCNONE) {
    throw InputError("{} works without a preconditioner; to keep one, use {}", prefixed(prefix, "-snes_mf"),
                     prefixed(prefix, "-snes_mf_operator"));
  }
}

void require_ts_type(const std::string& prefix, std::string_view names, std::string_view reason) {
  const std::string type = name_option(prefix, "-ts_type");
  if (type.empty() || is_among(type, names)) return;
  throw InputError("{} {}: {}, so the type is one of {}", prefixed(prefix, "-ts_type"), excerpt(type), reason,
                   fmt::join(split(names, ' '), ", "));
}

void adapt_to_pc(LinearPlan& plan, const std::string& prefix, const FlowEquations& equations) {
  const std::string type = name_option(prefix, "-pc_type", plan.pc);
  refuse_among(refused_pc_types, prefixed(prefix, "-pc_type"), type);
  const auto add = [&](const Presets& more) { plan.options.insert(plan.options.end(), more.begin(), more.end()); };
  if (is_among(type, "mg gamg ml hmg")) {
    add({{"pc_use_amat", "false"},
         {"mg_levels_ksp_type", KSPRICHARDSON},
         {"mg_levels_ksp_max_it", "1"},
         {"mg_levels_pc_type", PCBJACOBI}});
  }
  if (type == PCMG) add({{"pc_mg_galerkin", "both"}});
  if (type == PCGAMG) add({{"pc_gamg_agg_nsmooths", "0"}});
  if (type == "hypre") add({{"pc_matrix_cfl", cfl_for_separate_unknowns}});
  if (type == PCFIELDSPLIT) add(splits_for(prefix, equations));
  if (is_among(type, "hypre fieldsplit")) plan.most_iterations = std::max(plan.most_iterations, weak_pc_iterations);
}

std::string matrix_type_for(PC pc) {
  const std::string prefix = prefix_of(pc);
  const char* suited = takes_blocks(prefix, query(PCGetType, pc)) ? MATBAIJ : MATAIJ;
  const std::string type = text_option(prefix, "-mat_type", text_option(prefix, "-dm_mat_type", suited));
  const std::string_view format =
      std::string_view(type).substr(type.starts_with("seq") || type.starts_with("mpi") ? 3 : 0);
  if (!format.starts_with(MATAIJ) && !format.starts_with(MATBAIJ) && format != MATDENSE) {
    throw InputError("{} {}: the Jacobian can be stored as aij, baij or dense", prefixed(prefix, "-mat_type"),
                     excerpt(type));
  }
  return type;
}

}  // namespace steadfast
