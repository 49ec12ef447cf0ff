#pragma once

#include "mesh/coarsen.hpp"

namespace steadfast {

/// Where the nodes of a new grid lie in a block, along i and along j, as indices of its nodes that may be fractions.
using NodePlaces = std::array<std::vector<double>, 2>;

/// The nodes that any refinement keeps: the `break_points`, with the corners of the blocks' sides.
BreakPoints fixed_nodes(const Domain& domain);

/// The domain with its nodes at these places, which must hold the fixed nodes and agree across the connections. Between
/// those nodes each grid line is a cubic spline, so a curved wall stays curved. Throws InputError if a cell folds.
Domain resampled(const Domain& domain, const std::vector<NodePlaces>& places);

/// The same with each cell divided into `parts` by `parts`.
Domain subdivided(const Domain& domain, int parts);

/// Whether `setup` has generated the domain with too few nodes for splines to follow it, and can do so again with more,
/// since it gives no ranges of nodes.
bool needs_generating_again(const Case& setup, const Domain& domain);

/// The domain of a case with `parts` times the cells each way. It is subdivided, unless it `needs_generating_again`.
Domain finer_grid_of(const Case& setup, const Domain& domain, int parts);

/// The sum of some positive `widths`, up to any fraction of them. It is smooth and rising, and its slope follows widths
/// that grow by a constant ratio.
class RunningSum {
 public:
  explicit RunningSum(std::span<const double> widths);
  double operator()(double count) const;
  double total() const { return sums_.back(); }

 private:
  std::vector<double> sums_{0}, slopes_;
};

}  // namespace steadfast
