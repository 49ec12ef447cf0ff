#include "solve/multilevel/hierarchy.hpp"

#include <numeric>

#include "core/collective.hpp"
#include "core/error.hpp"

namespace steadfast {
namespace {

/// A coarser grid than this says too little about the flow.
constexpr int fewest_cells_across = 6;

/// Pieces this wide still let a rank take part in two coarser grids.
constexpr int comfortable_width = 8;

/// A laminar layer on fewer cells than these, along the wall and across the grid, separates without turning turbulent.
constexpr int fewest_cells_along_for_transition = 64, fewest_cells_across_for_transition = 32;

/// A grid that is fine enough for transition along the wall keeps all its nodes across, if it needs them. One that is
/// twice as fine keeps twice as many, or its fronts would have far to go on the next.
void keep_layers_resolved(KeptNodes& nodes, int across) {
  const int fineness = std::min(static_cast<int>(nodes[1 - across].size() - 1) / fewest_cells_along_for_transition, 2);
  if (std::ssize(nodes[across]) > fineness * fewest_cells_across_for_transition) return;
  nodes[across].resize(nodes[across].back() + 1);
  std::iota(nodes[across].begin(), nodes[across].end(), 0);
}

}  // namespace

bool resolves_transition(const Layout& layout) {
  const Index cells{layout.cells().ni, layout.cells().nj};
  return cells[1 - layout.line_axis] >= fewest_cells_along_for_transition;
}

Hierarchy::Hierarchy(MPI_Comm comm, const Case& setup, const Domain& domain, int most_levels) : setup_(setup) {
  const Extent cells = domain.grid.cells();
  const std::optional<Index> pieces = arrange_ranks(cells, size_of(comm), wall_normal_axis(domain), comfortable_width);
  if (!pieces) {
    throw InputError(
        "{} ranks are too many for a grid of {}x{} cells: each needs a rectangle of at least 2x2; use fewer ranks",
        size_of(comm), cells.ni, cells.nj);
  }

  std::deque<Domain> coarser;
  std::vector<KeptNodes> kept;
  KeptNodes on_finest{std::vector<int>(domain.grid.ni), std::vector<int>(domain.grid.nj)};
  for (std::vector<int>& nodes : on_finest) std::iota(nodes.begin(), nodes.end(), 0);
  const auto domain_at = [&](std::size_t level) -> const Domain& { return level == 0 ? domain : coarser[level - 1]; };
  while (static_cast<int>(coarser.size()) + 1 < most_levels) {
    KeptNodes nodes = every_other_node(domain_at(coarser.size()));
    if (setup.flow.transition == Transition::free) keep_layers_resolved(nodes, wall_normal_axis(domain));
    const auto suffices = [&](int axis) {
      return static_cast<int>(nodes[axis].size()) - 1 >= std::max(fewest_cells_across, 2 * (*pieces)[axis]);
    };
    if (!suffices(0) || !suffices(1)) break;
    std::optional<Domain> next = subset(domain_at(coarser.size()), nodes);
    if (!next) break;
    coarser.push_back(std::move(*next));
    kept.push_back(nodes);
    for (int axis = 0; axis < 2; ++axis) {
      for (int& node : nodes[axis]) node = on_finest[axis][node];
    }
    on_finest = nodes;
  }

  Partition partition = split_evenly(on_finest, *pieces);
  for (std::size_t level = coarser.size() + 1; level-- > 0;) {
    problems_.emplace_front(comm, setup_, Atlas(domain_at(level), setup.flow.model->viscous), partition);
    if (level < coarser.size()) transfers_.emplace_front(problems_[0].residual, problems_[1].residual, kept[level]);
    if (level > 0) partition = refined(partition, kept[level - 1]);
  }
}

void Hierarchy::set_flow(const FlowDefinition& flow) {
  for (Problem& problem : problems_) problem.residual.set_flow(flow);
  static_cast<FlowDefinition&>(setup_) = flow;
}

}  // namespace steadfast
