#include "analysis/error/line_errors.hpp"

#include <numeric>

#include "analysis/adjoint.hpp"
#include "core/collective.hpp"

namespace steadfast {
namespace {

constexpr double adjoint_tolerance = 1e-3;

/// The truncation error of the rows of one direction, on the cells of level 1. Null if there is no grid for it.
OwnedVec truncation_error(Hierarchy& grids, const Domain& domain, const Directions& directions, int direction) {
  std::vector<KeptNodes> first = all_nodes(domain);
  std::vector<KeptNodes> then = grids.kept(0);
  for (std::size_t block = 0; block < first.size(); ++block) {
    for (int axis = 0; axis < 2; ++axis) {
      if (directions.of[block][axis] != direction) continue;
      first[block][axis] = then[block][axis];
      std::iota(then[block][axis].begin(), then[block][axis].end(), 0);
    }
  }
  const std::optional<Domain> halved = subset(domain, first);
  if (!halved) return {};
  const Problem& coarse = grids[1];
  const Problem between(coarse.layout.comm, grids.setup(), Atlas(*halved), coarse.layout.partition.refined(then));
  Transfer(grids[0].residual, between.residual, first).restrict_state(grids[0].state, between.state);
  const OwnedVec residual = duplicate(between.state);
  between.residual.evaluate(between.state, residual);
  OwnedVec error = duplicate(coarse.state);
  Transfer(between.residual, coarse.residual, then).restrict_residual(residual, error);
  return error;
}

/// The size of the sum of the weighted errors along each row of level 1.
RowValues summed_along_rows(const Layout& layout, const Directions& directions, const std::vector<OwnedVec>& errors,
                            Vec adjoint) {
  RowValues sums = zeros_for(layout.partition.blocks());
  const Reading weights(adjoint);
  for (int direction = 0; direction < directions.count; ++direction) {
    if (errors[direction] == nullptr) continue;
    const Reading error(errors[direction]);
    layout.for_each_index([&](const Patch& patch, int i, int j) {
      const int first = (patch.first_cell + j * patch.box.ni + i) * layout.unknowns;
      const double product = std::inner_product(&error[first], &error[first] + layout.unknowns, &weights[first], 0.0);
      for (int axis = 0; axis < 2; ++axis) {
        if (directions.of[patch.block][axis] == direction)
          sums[patch.block][axis][patch.cell(i, j).index[axis]] += product;
      }
    });
  }
  for (auto& block : sums) {
    for (std::vector<double>& rows : block) {
      reduce(layout.comm, rows, MPI_SUM);
      for (double& sum : rows) sum = std::abs(sum);
    }
  }
  return sums;
}

}  // namespace

RowValues locate_errors(Hierarchy& grids, const Domain& domain, const Forces& weights) {
  const LoggedStage stage("Adaptation");
  const Directions directions = directions_of(domain);
  std::vector<OwnedVec> errors(directions.count);
  for (int direction = 0; direction < directions.count; ++direction)
    errors[direction] = truncation_error(grids, domain, directions, direction);
  Adjoint adjoint(grids[1]);
  adjoint.linearise();

  RowValues shares = zeros_for(cells_of(domain.blocks));
  for (const Functional& force : functionals) {
    const OwnedVec psi = weights[force] > 0 ? adjoint.solve(force, adjoint_tolerance) : OwnedVec();
    if (psi == nullptr) continue;
    const RowValues sums = summed_along_rows(grids[1].layout, directions, errors, psi);
    const double total = total_of(sums);
    for (std::size_t block = 0; block < sums.size() && total > 0; ++block) {
      for (int axis = 0; axis < 2; ++axis) {
        const std::vector<int>& kept = grids.kept(0)[block][axis];
        for (std::size_t coarse = 0; coarse + 1 < kept.size(); ++coarse) {
          for (int row = kept[coarse]; row < kept[coarse + 1]; ++row)
            shares[block][axis][row] +=
                weights[force] * sums[block][axis][coarse] / total / (kept[coarse + 1] - kept[coarse]);
        }
      }
    }
  }
  return shares;
}

}  // namespace steadfast
