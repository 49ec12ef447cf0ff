#pragma once

#include "discrete/residual/residual.hpp"

namespace steadfast {

/// Moves fields between a grid and the next coarser one. Each rank holds the same region of both.
class Transfer {
 public:
  Transfer(const Discretization& fine, const Discretization& coarse, const KeptNodes& kept);

  /// The volume-weighted mean.
  void restrict_state(Vec fine, Vec coarse) const;

  /// The sum of the cells' net fluxes.
  void restrict_residual(Vec fine, Vec coarse) const;

  /// Interpolates the state that the coarse grid last saw, linearly in each coarse cell. The slopes come from the
  /// neighbours and ghosts, so they know the walls and the cuts; `limited` keeps them monotone at shocks.
  void prolong(Vec fine, bool limited) const;

 private:
  /// Sums `in` times `fine_factor` over each coarse cell, and multiplies by `coarse_factor`.
  void sum(Vec in, const std::vector<double>& fine_factor, const std::vector<double>& coarse_factor, Vec out) const;

  /// How a fine cell's value follows from its parent's differences to the low and the high neighbour along an axis.
  struct Offset {
    double low = 0;
    double high = 0;
  };

  const Discretization& fine_;
  const Discretization& coarse_;
  std::vector<Index> parents_;
  std::vector<std::array<Offset, 2>> offsets_;
};

}  // namespace steadfast
