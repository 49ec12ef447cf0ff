#include "linear/direct/factor_cost.hpp"

#include <algorithm>

#include "core/collective.hpp"
#include "linear/direct/band_matrix.hpp"
#include "linear/direct/band_order.hpp"

namespace steadfast {
namespace {

// Weights against an operation of a blocked kernel. They are constants so that ranks agree and runs repeat.
constexpr double work_of_reading = 8;          // an entry of the factors, from memory
constexpr double work_of_sparse_entry = 300;   // its share of a multifrontal code's assembly and bookkeeping
constexpr double work_of_product = 400;        // an unknown's share of a pass of dual numbers through the residual
constexpr double passes_of_assembly = 2 * 13;  // for each unknown of a cell: the colours, and as much for storing

double cells_of(const Discretization& grid) {
  const Extent cells = grid.partition().cells();
  return static_cast<double>(cells.ni) * cells.nj;
}

/// Lines of cells that it takes to separate two parts of the grid.
int separator_width(const Discretization& grid) {
  const SchemeSettings& scheme = grid.setup().scheme;
  return scheme.order == 1 && scheme.flux != FluxKind::central ? 1 : 2;
}

FactorCost band_of(double order, double half_width) {
  const double bytes = BandMatrix::bytes(order, half_width);
  return {bytes, band_operations(order, half_width), work_of_reading * bytes / sizeof(double)};
}

/// Nested dissection of a rectangle that is `across` cells wide fills N log(across) entries in N across operations
/// (George, 1973). The constants are fitted to what MUMPS reports.
FactorCost dissection_of(double cells, double across, const Discretization& grid) {
  const double block = separator_width(grid) * grid.unknowns();
  const double entries = 8 * cells * square(block) * std::max(1.0, std::log2(across) - 2.5);
  const double operations = 20 * cells * across * block * square(block);
  return {1.5 * sizeof(double) * entries, operations + work_of_sparse_entry * entries, 2 * work_of_reading * entries};
}

}  // namespace

double band_operations(double order, double half_width) {
  const double width = std::min(half_width, order);
  return (2 * order - 4 * width / 3) * square(width);
}

double band_half_width(const Discretization& grid) {
  return static_cast<double>(BandOrder(grid).reach() + 1) * grid.unknowns() - 1;
}

FactorCost band_cost(const Discretization& grid) {
  return band_of(cells_of(grid) * grid.unknowns(), band_half_width(grid));
}

FactorCost sparse_cost(const Discretization& grid) {
  const Extent cells = grid.partition().cells();
  // A separator of a grid with a seam or a cut must cross it twice.
  const bool is_joined = std::ranges::count(grid.segments(), Condition::connection, &Segment::condition) > 0;
  const auto [narrow, wide] = std::minmax(cells.ni, cells.nj);
  return dissection_of(cells_of(grid), std::min(is_joined ? 2 * narrow : narrow, wide), grid);
}

FactorCost subdomain_cost(const Discretization& grid, SubdomainSolver solver) {
  const double cells = reduced(grid.comm(), grid.box().size(), MPI_MAX);
  const double across = reduced(grid.comm(), std::min(grid.box().ni, grid.box().nj), MPI_MAX);
  FactorCost cost = solver == SubdomainSolver::band
                        ? band_of(cells * grid.unknowns(), across * separator_width(grid) * grid.unknowns())
                        : dissection_of(cells, across, grid);
  cost.bytes *= size_of(grid.comm());
  return cost;
}

double jacobian_bytes(const Discretization& grid) {
  constexpr int blocks = 13;
  constexpr int vectors = 40;
  return sizeof(double) * cells_of(grid) * grid.unknowns() * (blocks * grid.unknowns() + vectors);
}

double line_solver_bytes(const Discretization& grid) {
  constexpr int blocks = 15;  // of the stencil, of the lines' copy of it, and of their factors
  constexpr int vectors = 30;
  return cells_of(grid) * grid.unknowns() * (sizeof(float) * blocks * grid.unknowns() + sizeof(double) * vectors);
}

double refresh_in_iterations(const Discretization& grid, const FactorCost& cost) {
  const double product = work_of_product * cells_of(grid) * grid.unknowns();
  return (cost.factor_work + passes_of_assembly * grid.unknowns() * product) / (cost.solve_work + product);
}

}  // namespace steadfast
