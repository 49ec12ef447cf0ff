#pragma once

#include "mesh/refinement/spacing.hpp"
#include "solve/multilevel/hierarchy.hpp"

namespace steadfast {

/// Says where the errors of some forces arise: for each row of cells of the finest grid, the share that is due to its
/// width. The shares of each force add up to its entry in `weights`. `estimate_errors` must have left its solutions on
/// the grids, and `domain` is the whole of the finest. Collective, and the same on every rank.
///
/// The solution is put on a grid that is coarser in one direction alone. Its residual there is the truncation error of
/// that direction, and the adjoint of the next grid weighs it (Venditti and Darmofal, J. Comput. Phys. 187, 2003).
RowValues locate_errors(Hierarchy& grids, const Domain& domain, const Forces& weights);

}  // namespace steadfast
