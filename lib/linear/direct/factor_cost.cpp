#include "linear/direct/factor_cost.hpp"

#include <algorithm>

#include "core/collective.hpp"
#include "linear/direct/band_matrix.hpp"

namespace steadfast {
namespace {

// Weights against an operation of a blocked kernel. They are constants so that ranks agree and runs repeat.
constexpr double work_of_reading = 8;          // an entry of the factors, from memory
constexpr double work_of_sparse_entry = 300;   // its share of a multifrontal code's assembly and bookkeeping
constexpr double work_of_product = 400;        // an unknown's share of a pass of dual numbers through the residual
constexpr double passes_of_assembly = 2 * 13;  // for each unknown of a cell: the colours, and as much for storing

/// The unknowns across a separator of the grid, which is as many lines wide as the stencil reaches.
int separator_block(const Residual& residual) {
  return residual.equations().scheme().reach() * residual.layout().unknowns;
}

FactorCost band_of(double order, double half_width) {
  const double bytes = BandMatrix::bytes(order, half_width);
  return {bytes, band_operations(order, half_width), work_of_reading * bytes / sizeof(double)};
}

/// Nested dissection of a rectangle that is `across` cells wide fills N log(across) entries in N across operations
/// (George, 1973). The constants are fitted to what MUMPS reports.
FactorCost dissection_of(double cells, double across, double block) {
  const double entries = 8 * cells * square(block) * std::max(1.0, std::log2(across) - 2.5);
  const double operations = 20 * cells * across * block * square(block);
  return {1.5 * sizeof(double) * entries, operations + work_of_sparse_entry * entries, 2 * work_of_reading * entries};
}

}  // namespace

double band_operations(double order, double half_width) {
  const double width = std::min(half_width, order);
  return (2 * order - 4 * width / 3) * square(width);
}

double band_half_width(const Residual& residual) {
  // The fronts of Cuthill and McKee's order pass a body on both sides.
  if (!residual.layout().is_one_rectangle())
    return 2 * std::sqrt(residual.layout().cell_count()) * separator_block(residual);
  return static_cast<double>(BandOrder(residual).reach() + 1) * residual.layout().unknowns - 1;
}

FactorCost band_cost(const Residual& residual) {
  return band_of(residual.layout().cell_count() * residual.layout().unknowns, band_half_width(residual));
}

FactorCost sparse_cost(const Residual& residual) {
  const Layout& layout = residual.layout();
  const Extent cells = layout.cells();
  // A separator of a grid with a seam or a cut must cross it twice.
  const bool is_joined = std::ranges::any_of(layout.segments, &Segment::is_connection);
  const auto [narrow, wide] = std::minmax(cells.ni, cells.nj);
  return dissection_of(layout.cell_count(), std::min(is_joined ? 2 * narrow : narrow, wide), separator_block(residual));
}

double least_factor_bytes(Extent nodes, int unknowns, int reach) {
  const double cells = (nodes.ni - 1.0) * (nodes.nj - 1.0);
  const double across = std::min(nodes.ni, nodes.nj) - 1;
  const double block = reach * unknowns;
  return std::min(band_of(cells * unknowns, across * block).bytes, dissection_of(cells, across, block).bytes);
}

FactorCost subdomain_cost(const Residual& residual, SubdomainSolver solver) {
  const Layout& layout = residual.layout();
  const double cells = reduced(layout.comm, layout.owned_cells, MPI_MAX);
  const Box& box = layout.patches[0].box;
  const double across =
      layout.is_one_rectangle() ? reduced(layout.comm, std::min(box.ni, box.nj), MPI_MAX) : std::sqrt(cells);
  FactorCost cost = solver == SubdomainSolver::band
                        ? band_of(cells * layout.unknowns, across * separator_block(residual))
                        : dissection_of(cells, across, separator_block(residual));
  cost.bytes *= size_of(layout.comm);
  return cost;
}

double jacobian_bytes(const Layout& layout) {
  constexpr int blocks = 13;
  constexpr int vectors = 40;
  return sizeof(double) * layout.cell_count() * layout.unknowns * (blocks * layout.unknowns + vectors);
}

double line_solver_bytes(const Layout& layout) {
  constexpr int blocks = 15;  // of the stencil, of the lines' copy of it, and of their factors
  constexpr int vectors = 30;
  return layout.cell_count() * layout.unknowns * (sizeof(float) * blocks * layout.unknowns + sizeof(double) * vectors);
}

double refresh_in_iterations(const Layout& layout, const FactorCost& cost) {
  const double product = work_of_product * layout.cell_count() * layout.unknowns;
  return (cost.factor_work + passes_of_assembly * layout.unknowns * product) / (cost.solve_work + product);
}

}  // namespace steadfast
