#include "solve/multilevel/hierarchy.hpp"

#include "core/collective.hpp"
#include "core/error.hpp"
#include "discrete/layout/lines.hpp"
#include "mesh/describe.hpp"

namespace steadfast {
namespace {

/// A grid with fewer cells across than the first is of no use to a method. Down to the second it serves the error bars.
constexpr int fewest_cells_across = 6, fewest_cells_for_errors = 3;

/// Pieces this wide still let a rank take part in two coarser grids.
constexpr int comfortable_width = 8;

/// A laminar layer on fewer cells than these, along the wall and across the grid, separates without turning turbulent.
constexpr int fewest_cells_along_for_transition = 64, fewest_cells_across_for_transition = 32;

/// Of several blocks, a coarser grid must have at most this share of the cells, and so many for each rank that the
/// ranks can still be balanced.
constexpr double largest_coarse_share = 0.7;
constexpr int fewest_cells_of_a_rank = 64;

/// The cells along the walls and across the grid.
Index along_and_across(Extent cells, const std::vector<int>& line_axes) {
  return line_axes == std::vector{0} ? Index{cells.nj, cells.ni} : Index{cells.ni, cells.nj};
}

/// A grid that is fine enough for transition along the wall keeps all its nodes across, if it needs them. One that is
/// twice as fine keeps twice as many, or its fronts would have far to go on the next.
bool keeps_layers(const Domain& coarse, const std::vector<int>& line_axes) {
  const auto [along, across] = along_and_across(extent_of(cells_of(coarse.blocks), coarse.segments), line_axes);
  return across < std::min(along / fewest_cells_along_for_transition, 2) * fewest_cells_across_for_transition &&
         are_aligned(coarse.segments, line_axes);
}

/// Finds the coarser grids, and the partition of the coarsest.
class Coarsener {
 public:
  Coarsener(const Domain& finest, const Case& setup, int ranks)
      : finest_(finest),
        setup_(setup),
        ranks_(ranks),
        line_axes_(wall_normal_axes(finest)),
        on_finest_(all_nodes(finest)) {
    const Extent cells = finest.blocks[0].cells();
    if (is_one_rectangle(Atlas(finest))) {
      arrangement_ = arrange_ranks(cells, ranks, line_axes_[0], comfortable_width);
      if (!arrangement_)
        throw InputError(
            "{} ranks are too many for a grid of {}x{} cells: each needs a rectangle of at least 2x2; use fewer ranks",
            ranks, cells.ni, cells.nj);
    } else if (count_of(cells_of(finest.blocks)) < 4 * ranks) {
      throw InputError("{} ranks are too many for a grid of {}: each needs at least 4 cells; use fewer ranks", ranks,
                       size_text(finest));
    }
  }

  int levels() const { return static_cast<int>(coarser_.size()) + 1; }
  const Domain& domain(int level) const { return level == 0 ? finest_ : coarser_[level - 1]; }
  /// The nodes of a level that the next one keeps.
  const std::vector<KeptNodes>& kept(int level) const { return kept_[level]; }

  bool add_level(int fewest_across) {
    const Domain& fine = domain(levels() - 1);
    std::vector<KeptNodes> nodes = every_other_node(fine);
    std::optional<Domain> next = subset(fine, nodes);
    if (next && setup_.flow.transition == Transition::free && keeps_layers(*next, line_axes_)) {
      const std::vector<KeptNodes> all = all_nodes(fine);
      for (std::size_t block = 0; block < nodes.size(); ++block)
        nodes[block][line_axes_[block]] = all[block][line_axes_[block]];
      next = subset(fine, nodes);
    }
    if (!next || !suffices(*next, fine, fewest_across)) return false;
    coarser_.push_back(std::move(*next));
    kept_.push_back(nodes);
    for (std::size_t block = 0; block < nodes.size(); ++block) {
      for (int axis = 0; axis < 2; ++axis) {
        for (int& node : nodes[block][axis]) node = on_finest_[block][axis][node];
      }
    }
    on_finest_ = nodes;
    return true;
  }

  Partition coarsest_partition() const {
    return arrangement_ ? split_evenly(on_finest_[0], *arrangement_, line_axes_[0])
                        : split_along_lines(Atlas(domain(levels() - 1)), on_finest_, line_axes_, ranks_);
  }

 private:
  bool suffices(const Domain& coarse, const Domain& fine, int fewest_across) const {
    if (!arrangement_) {
      const double cells = count_of(cells_of(coarse.blocks));
      return cells >= fewest_cells_of_a_rank * ranks_ &&
             cells <= largest_coarse_share * count_of(cells_of(fine.blocks));
    }
    const Extent cells = coarse.blocks[0].cells();
    return cells.ni >= std::max(fewest_across, 2 * (*arrangement_)[0]) &&
           cells.nj >= std::max(fewest_across, 2 * (*arrangement_)[1]);
  }

  const Domain& finest_;
  const Case& setup_;
  int ranks_;
  std::vector<int> line_axes_;
  std::optional<Index> arrangement_;  ///< of a grid that is one rectangle
  std::deque<Domain> coarser_;
  std::vector<std::vector<KeptNodes>> kept_;
  std::vector<KeptNodes> on_finest_;  ///< the nodes of the coarsest grid
};

}  // namespace

bool resolves_transition(const Layout& layout) {
  const auto [along, across] = along_and_across(layout.cells(), layout.partition.line_axes());
  // A grid whose lines fall into two families has kept its cells across.
  return along >= fewest_cells_along_for_transition &&
         (are_aligned(layout.segments, layout.partition.line_axes()) || across >= fewest_cells_across_for_transition);
}

Hierarchy::Hierarchy(MPI_Comm comm, const Case& setup, const Domain& domain, int most_levels, int levels_for_errors)
    : setup_(setup) {
  Coarsener grids(domain, setup, size_of(comm));
  while (grids.levels() < most_levels && grids.add_level(fewest_cells_across)) {
  }
  levels_of_method_ = grids.levels();
  while (grids.levels() < levels_for_errors && grids.add_level(fewest_cells_for_errors)) {
  }
  for (int level = 0; level + 1 < grids.levels(); ++level) kept_.push_back(grids.kept(level));
  Partition partition = grids.coarsest_partition();
  for (int level = grids.levels() - 1; level >= 0; --level) {
    problems_.emplace_front(comm, setup_, Atlas(grids.domain(level)), partition);
    if (level + 1 < grids.levels())
      transfers_.emplace_front(problems_[0].residual, problems_[1].residual, grids.kept(level));
    if (level > 0) partition = partition.refined(grids.kept(level - 1));
  }
}

void Hierarchy::set_flow(const FlowDefinition& flow) {
  for (Problem& problem : problems_) problem.residual.set_flow(flow);
  static_cast<FlowDefinition&>(setup_) = flow;
}

}  // namespace steadfast
