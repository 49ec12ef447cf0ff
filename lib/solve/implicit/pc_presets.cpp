// What PETSc's own preconditioners need in order to work on our equations.
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "core/error.hpp"
#include "core/text.hpp"
#include "solve/implicit/linear_system.hpp"

namespace steadfast {
namespace {

constexpr std::string_view multigrids = "gamg hmg mg ml";

// Sound waves tie the unknowns of the mean flow together, the more strongly the longer the time step is. A
// preconditioner that takes them one by one is therefore built for a short step, and needs many iterations.
constexpr const char* cfl_for_separate_unknowns = "3";
constexpr const char* cfl_for_separate_continuity = "20";
constexpr int weak_pc_iterations = 150;

/// Throws InputError unless the splits that the user gave, if any, are at least two and leave out no field.
void require_whole_splits(const std::string& prefix, const std::vector<std::string>& fields) {
  std::vector<bool> is_in_a_split(fields.size());
  int splits = 0;
  for (;; ++splits) {
    std::array<PetscInt, most_unknowns> numbers{};
    PetscInt count = numbers.size();
    PetscBool is_given = PETSC_FALSE;
    check(PetscOptionsGetIntArray(nullptr, prefix.c_str(), fmt::format("-pc_fieldsplit_{}_fields", splits).c_str(),
                                  numbers.data(), &count, &is_given));
    if (!is_given) break;
    for (const PetscInt number : std::span(numbers).first(count)) {
      if (number >= 0 && number < std::ssize(fields)) is_in_a_split[number] = true;
    }
  }
  if (splits == 0 || (splits > 1 && std::ranges::count(is_in_a_split, false) == 0)) return;
  throw InputError("{}: give two or more splits that together hold every field; counted from 0, these are {}",
                   prefixed(prefix, "-pc_fieldsplit_0_fields"), fmt::join(fields, ", "));
}

/// Two splits: the mean flow and the turbulence model, or without a model the first unknown and the others.
Presets splits_for(const std::string& prefix, const FlowEquations& equations) {
  require_whole_splits(prefix, equations.names_of_unknowns());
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
  if (is_among(type, "asm bjacobi")) return takes_blocks(prefix + "sub_", name_option(prefix, "-sub_pc_type", PCILU));
  if (is_among(type, "lu ilu"))
    return is_among(name_option(prefix, "-pc_factor_mat_solver_type", MATSOLVERPETSC), "petsc mumps");
  return is_among(type, "bandlu jacobi pbjacobi");
}

}  // namespace

void adapt_to_pc(LinearPlan& plan, const std::string& prefix, const FlowEquations& equations) {
  const std::string type = name_option(prefix, "-pc_type", plan.pc);
  const auto add = [&](const Presets& more) { plan.options.insert(plan.options.end(), more.begin(), more.end()); };
  if (type == PCMG && flag_option(prefix, "-pc_use_amat", false)) {
    throw InputError(
        "{}: multigrid coarsens the stored matrix; to store the exact Jacobian, set newton-krylov.matrix to exact",
        prefixed(prefix, "-pc_use_amat"));
  }
  if (is_among(type, multigrids)) {
    add({{"pc_use_amat", "false"},
         {"mg_levels_ksp_type", KSPRICHARDSON},
         {"mg_levels_ksp_max_it", "1"},
         {"mg_levels_pc_type", PCBJACOBI}});
  }
  // A sharpened preconditioner overshoots in a few modes, which only a Krylov method corrects.
  if (is_among(name_option(prefix, "-ksp_type", plan.ksp), "richardson chebyshev preonly none"))
    add({{"pc_linemg_sharpening", "0"}});
  if (type == PCMG) add({{"pc_mg_galerkin", "both"}});
  if (type == PCGAMG) add({{"pc_gamg_agg_nsmooths", "0"}});
  if (type == "hypre") add({{"pc_matrix_cfl", cfl_for_separate_unknowns}});
  if (type == PCFIELDSPLIT) add(splits_for(prefix, equations));
  if (is_among(type, "hypre fieldsplit")) plan.most_iterations = std::max(plan.most_iterations, weak_pc_iterations);
}

void share_ilu_among_ranks(PC pc, Presets& options) {
  const std::string prefix = prefix_of(pc);
  if (!is_type(pc, PCILU) || has_option(prefix, "-pc_factor_mat_solver_type")) return;
  check(PCSetType(pc, PCBJACOBI));
  for (const char* setting : {"levels", "fill", "diagonal_fill", "mat_ordering_type", "nonzeros_along_diagonal",
                              "pivot_in_blocks", "shift_amount", "shift_type", "zeropivot"}) {
    const std::string name = fmt::format("pc_factor_{}", setting);
    if (has_option(prefix, '-' + name)) options.emplace_back("sub_" + name, name_option(prefix, '-' + name));
  }
}

std::string matrix_type_for(PC pc) {
  const std::string prefix = prefix_of(pc);
  const char* suited = takes_blocks(prefix, query(PCGetType, pc)) ? MATBAIJ : MATAIJ;
  const char* option = has_option(prefix, "-mat_type") ? "-mat_type" : "-dm_mat_type";
  std::string type = text_option(prefix, option, suited);
  const std::string_view format =
      std::string_view(type).substr(type.starts_with("seq") || type.starts_with("mpi") ? 3 : 0);
  if (!format.starts_with(MATAIJ) && !format.starts_with(MATBAIJ)) {
    throw InputError("{} {}: the Jacobian can be stored as aij or baij", prefixed(prefix, option), excerpt(type));
  }
  const std::string_view pc_type = query(PCGetType, pc);
  if (!format.starts_with(MATAIJ) && (is_among(pc_type, multigrids) || pc_type == PCFIELDSPLIT))
    throw InputError("{} {}: the preconditioner {} needs aij", prefixed(prefix, option), type, pc_type);
  return type;
}

void require_factorisation(PC pc, Mat matrix) {
  const std::string package = name_option(prefix_of(pc), "-pc_factor_mat_solver_type");
  if (package.empty() || !is_type(pc, PCLU, PCILU)) return;
  PetscBool exists = PETSC_FALSE;
  check(MatGetFactorAvailable(matrix, package.c_str(), is_type(pc, PCLU) ? MAT_FACTOR_LU : MAT_FACTOR_ILU, &exists));
  if (exists) return;
  const std::string_view type = query(MatGetType, matrix);
  throw InputError("{} {}: this PETSc has no such {} for a matrix of type {}{}",
                   prefixed(prefix_of(pc), "-pc_factor_mat_solver_type"), excerpt(package), query(PCGetType, pc), type,
                   type.starts_with("mpi") ? "; a sequential package needs one rank, or -pc_type asm" : "");
}

}  // namespace steadfast
