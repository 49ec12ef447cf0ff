#pragma once

#include "solve/multilevel/hierarchy.hpp"

namespace steadfast {

/// Riggins's model of the direct and the iterative solver (1988, chapter VI): operations counted from the grid and
/// the stencil, at rates found by a short calibration. Times are seconds of one processor.
struct CostPrediction {
  double order = 0;  ///< of the matrix
  double half_width = 0;
  double factorisation = 0;  ///< of the band
  double substitution = 0;
  double jacobian = 0;  ///< assembling the exact one
  double sweep = 0;     ///< a step of line-gauss-seidel, with the case's reuse
  double band_bytes = 0;
  double sparse_bytes = 0;
  double sweep_bytes = 0;

  /// One factorisation, and the steps that reuse it.
  double direct_solution() const;

  /// The sweeps take longer to lower the residual by the factor `fall` if their spectral radius is above this.
  double critical_radius(double fall) const;
};

/// The grids must be on one rank. Their states change.
CostPrediction predict_cost(Hierarchy& grids);

/// The least time of some banded factorisations of the finest grid's Jacobian.
double measure_factorisation(Hierarchy& grids, int repeats);

}  // namespace steadfast
