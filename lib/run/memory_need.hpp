#pragma once

#include "config/case.hpp"
#include "discrete/layout/layout.hpp"
#include "mesh/grid.hpp"

namespace steadfast {

/// Estimates the memory of a run from the size of its grid alone, and throws InputError if that exceeds `free`, which
/// is for all ranks together. `needs_slopes` is for a polar, which keeps a second linear solver.
void require_memory_to_solve(const Case& setup, const GridSize& size, int ranks, double free,
                             bool needs_slopes = false);

/// The most cells that this allows.
double most_cells_to_solve(const Case& setup, int ranks, double free);

/// The same refusal for a command that only makes or reads the grid, and perhaps writes it out as text.
void require_memory_to_mesh(const GridSize& size, bool writes_text, double free);

/// The same for the adjoint of a flow whose solver is set up.
void require_memory_for_adjoint(const Layout& layout, double free);

}  // namespace steadfast
