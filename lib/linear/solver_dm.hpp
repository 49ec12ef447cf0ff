#pragma once

#include <list>

#include "discrete/jacobian/jacobians.hpp"

namespace steadfast {

/// The DM of one SNES, TS or KSP, through which PETSc's own multigrid and field splits see the grid. The layout's
/// DMDA cannot serve: its matrices and colours know no cuts, it coarsens only sizes that halve, and PETSc keeps a
/// solver's callbacks in its DM, so no two solvers may share one.
class SolverDm {
 public:
  explicit SolverDm(const Residual& residual);
  SolverDm(const SolverDm&) = delete;
  SolverDm& operator=(const SolverDm&) = delete;
  ~SolverDm();

  operator DM() const { return dm_; }

  /// Its matrices get the pattern of the first-order Jacobian, in place of the exact one's.
  void use_compact_pattern() { is_compact_ = true; }

 private:
  struct Part;

  const Residual& residual_;
  bool is_compact_ = false;
  std::list<Part> parts_;
  Handle<DM, DMDestroy> dm_;
};

}  // namespace steadfast
