#pragma once

#include "solve/multilevel/hierarchy.hpp"

namespace steadfast {

inline int levels_for_error_bars(const Case& setup) { return setup.solver.error_bars && !setup.time.step ? 3 : 1; }

/// Bounds the errors of the converged flow on the finest grid, whose relative residual is `residual`. It solves the
/// same flow on the next two grids, by the method `auto` and with PETSc options that start with -error_, and leaves
/// their solutions there. `observer` hears of their steps, and may stop them. With `flow.lift` the bars are for that
/// lift, and there is one for `alpha`. Collective.
ErrorBars estimate_errors(Hierarchy& grids, double residual, double chord, bool is_adapted, Observer& observer);

/// The part of the forces' bars that is due to the distance of the far field, and that no finer grid removes. It is 0
/// without the point vortex. Collective.
Forces far_field_errors(const Problem& problem, double chord);

}  // namespace steadfast
