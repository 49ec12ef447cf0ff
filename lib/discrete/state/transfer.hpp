#pragma once

#include "discrete/residual/residual.hpp"

namespace steadfast {

/// Moves fields between a grid and the next coarser one. Each rank holds the same region of both.
class Transfer {
 public:
  Transfer(const Residual& fine, const Residual& coarse, const std::vector<KeptNodes>& kept);

  /// The volume-weighted mean.
  void restrict_state(Vec fine, Vec coarse) const;

  /// The sum of the cells' net fluxes.
  void restrict_residual(Vec fine, Vec coarse) const;

  /// Interpolates a state linearly in each coarse cell. The slopes come from the
  /// neighbours and ghosts, so they know the walls and the cuts; `limited` keeps them monotone at shocks.
  void prolong(Vec coarse, Vec fine, bool limited) const;

  /// Among the owned cells of the two grids.
  int parent_of(int cell) const { return parents_[cell]; }

 private:
  void relate(std::size_t patch, const KeptNodes& kept);

  /// Sums `in` times `fine_factor` over each coarse cell, and divides by `coarse_divisor`.
  void sum(Vec in, const std::vector<double>& fine_factor, const std::vector<double>& coarse_divisor, Vec out) const;

  /// How a fine cell's value follows from its parent's differences to the low and the high neighbour along an axis.
  struct Offset {
    double low = 0;
    double high = 0;
  };

  const Residual& fine_;
  const Residual& coarse_;
  std::vector<int> parents_;  ///< among the coarse grid's owned cells
  std::vector<int> parents_in_planes_;
  std::vector<std::array<Offset, 2>> offsets_;
};

}  // namespace steadfast
