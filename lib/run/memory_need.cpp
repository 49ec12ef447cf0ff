#include "run/memory_need.hpp"

#include <algorithm>

#include "core/bisect.hpp"
#include "core/error.hpp"
#include "core/petsc_options.hpp"
#include "core/text.hpp"
#include "linear/direct/factor_cost.hpp"
#include "physics/fluid/fluids.hpp"

namespace steadfast {
namespace {

// Bytes for each node, fitted to the peak memory of whole runs. Those of the methods are among their traits.
constexpr double grid_bytes = 32;            // the whole grid, which every rank holds until the solver is set up
constexpr double text_bytes = 150;           // its coordinates written out
constexpr double node_bytes = 620;           // the geometry, the layout and the output
constexpr double unknown_bytes = 125;        // for each unknown: the state and the work arrays
constexpr double history_bytes = 350;        // for each unknown: the corrections that an accelerator keeps
constexpr double adjoint_bytes = 1300;       // for each unknown: the Krylov vectors
constexpr double adjoint_block_bytes = 200;  // for each entry of a block: the exact Jacobian and the preconditioner

/// A flow that is hard to converge fills more Krylov vectors than the measured ones did.
constexpr double margin = 1.1;

int unknowns_of(const FlowSettings& flow) {
  const int mean_flow = flow.fluid == Fluid::compressible ? Compressible::equations : Incompressible::equations;
  return mean_flow + static_cast<int>(flow.solved_model()->variables.size());
}

/// PETSc's options have the last word on whether a method factors the Jacobian.
bool factors_jacobian(const SolverSettings& solver) {
  const std::string type = name_option("", "-pc_type");
  if (type.empty() || !solver.method->has(MethodTraits::sequences)) return solver.method->has(MethodTraits::factors);
  return type == "lu" || type == "bandlu";
}

double solver_bytes(const Case& setup, const GridSize& size, Method method) {
  const double unknowns = unknowns_of(setup.flow);
  return margin * size.count() * (node_bytes + unknowns * (unknown_bytes + method->block_bytes * unknowns));
}

[[noreturn]] void refuse(const GridSize& size, std::string_view task, double need, double free, std::string_view hint) {
  const bool is_known = size.count() > 0;
  throw InputError(
      "{} needs about {} of memory, and only {} is free{}",
      is_known ? fmt::format("{} a grid of {}x{} nodes", task, size.nodes.ni, size.nodes.nj) : "reading the whole file",
      gigabytes(need), gigabytes(std::max(free, 0.0)), is_known ? hint : "");
}

bool is_direct(const SolverSettings& solver) { return factors_jacobian(solver) && !solver.newton.memory; }

double bytes_to_solve(const Case& setup, const GridSize& size, int ranks, bool needs_slopes) {
  const SolverSettings& solver = setup.solver;
  const int unknowns = unknowns_of(setup.flow);
  double need = solver_bytes(setup, size, solver.method);
  if (needs_slopes || setup.flow.lift) need += solver_bytes(setup, size, Method());
  if (solver.accelerator != AcceleratorKind::none) need += size.count() * unknowns * history_bytes;
  // The factors are checked again, exactly, once the grid's connections are known.
  if (is_direct(solver)) need += least_factor_bytes(size.nodes, unknowns, setup.scheme.reach());
  return std::max(need + (ranks - 1) * grid_bytes * size.count(), ranks * size.bytes_to_make);
}

}  // namespace

void require_memory_to_solve(const Case& setup, const GridSize& size, int ranks, double free, bool needs_slopes) {
  const double need = bytes_to_solve(setup, size, ranks, needs_slopes);
  if (need <= free) return;
  const double by_default = solver_bytes(setup, size, Method());
  refuse(size, "solving", need, free,
         is_direct(setup.solver) && by_default < free
             ? fmt::format("; solver.method newton-krylov would need about {}", gigabytes(by_default))
             : "; use a smaller grid, or more nodes of a cluster");
}

double most_cells_to_solve(const Case& setup, int ranks, double free) {
  constexpr double longest_side = 4e4;
  return square(bisect(1, longest_side, [&](double side) {
    return bytes_to_solve(setup, {{static_cast<int>(side), static_cast<int>(side)}}, ranks, false) - free;
  }));
}

void require_memory_for_adjoint(const Layout& layout, double free) {
  const double unknowns = layout.unknowns;
  const double need =
      margin * layout.cell_count() * (2 * node_bytes + unknowns * (adjoint_bytes + adjoint_block_bytes * unknowns));
  if (need <= free) return;
  throw InputError("the adjoint on {:.0f} cells needs about {} of memory, and only {} is free", layout.cell_count(),
                   gigabytes(need), gigabytes(std::max(free, 0.0)));
}

void require_memory_to_mesh(const GridSize& size, bool writes_text, double free) {
  const double need = size.bytes_to_make + size.count() * (grid_bytes + (writes_text ? text_bytes : 0));
  if (need > free) refuse(size, "loading", need, free, "");
}

}  // namespace steadfast
