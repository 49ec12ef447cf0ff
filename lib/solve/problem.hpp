#pragma once

#include "discrete/residual/residual.hpp"
#include "solve/outcome.hpp"

namespace steadfast {

/// The equations R(Q) = forcing on one grid, with the present state and the work spent on it.
struct Problem {
  Problem(MPI_Comm comm, const Case& setup, const Domain& domain, Partition partition)
      : grid(comm, setup, domain, std::move(partition)), state(grid.make_vector()) {
    grid.set_uniform(state);
  }

  /// R(Q) less the forcing. It leaves Q in the grid's planes.
  void residual(Vec q, Vec result) {
    grid.residual(q, result);
    finish(result);
  }
  void convective_residual(Vec q, Vec result) {
    grid.convective_residual(q, result);
    finish(result);
  }

  Discretization grid;
  OwnedVec state;
  OwnedVec forcing;  ///< null but on the coarse grids of multigrid
  Work work;

 private:
  void finish(Vec result) {
    ++work.residuals;
    if (forcing != nullptr) check(VecAXPY(result, -1, forcing));
  }
};

}  // namespace steadfast
