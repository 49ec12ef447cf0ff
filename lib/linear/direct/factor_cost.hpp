#pragma once

#include "discrete/residual/residual.hpp"

namespace steadfast {

/// What a complete LU takes, predicted from the grid and the stencil. Work is in floating-point operations of a
/// blocked dense kernel; slower operations count for more.
struct FactorCost {
  double bytes = 0;
  double factor_work = 0;
  double solve_work = 0;
};

/// The operations of a banded LU without row exchanges (Riggins, table 1).
double band_operations(double order, double half_width);

/// Of the exact Jacobian, in its narrowest order; on several blocks an estimate. Collective.
double band_half_width(const Residual& residual);

/// For the exact Jacobian of the whole grid. Both are collective.
FactorCost band_cost(const Residual& residual);
FactorCost sparse_cost(const Residual& residual);

/// The least that either solver's factors can take on a grid of this size, whatever its connections.
double least_factor_bytes(Extent nodes, int unknowns, int reach);

/// The same as `band_cost` or `sparse_cost` for the largest of the ranks' pieces, with the bytes of all.
FactorCost subdomain_cost(const Residual& residual, SubdomainSolver solver);

/// The bytes of the assembled Jacobian, the grid and the vectors, which come on top of the factors.
double jacobian_bytes(const Layout& layout);

/// The bytes of a whole run of a method that keeps only first-order blocks, and solves along lines.
double line_solver_bytes(const Layout& layout);

/// Assembling the Jacobian and factoring it, in Krylov iterations that those factors precondition.
double refresh_in_iterations(const Layout& layout, const FactorCost& cost);

}  // namespace steadfast
