#include "mesh/coarsen.hpp"

#include <algorithm>
#include <numeric>

#include "core/error.hpp"
#include "mesh/connectivity.hpp"
#include "mesh/describe.hpp"

namespace steadfast {

BreakPoints break_points(const Domain& domain, BreakPoints breaks) {
  breaks.resize(domain.blocks.size());
  for (const Segment& segment : domain.segments)
    breaks[segment.block][axis_along(segment.side)].insert({segment.begin, segment.end});
  for (bool grew = true; grew;) {
    grew = false;
    for (const Segment& segment : domain.segments) {
      if (!segment.is_connection()) continue;
      const std::set<int> own = breaks[segment.block][axis_along(segment.side)];
      for (const int node : own) {
        if (node < segment.begin || node > segment.end) continue;
        grew =
            breaks[segment.link.block][axis_along(segment.link.side)].insert(segment.node_beyond(node)).second || grew;
      }
    }
  }
  return breaks;
}

namespace {

void halve(int first, int last, std::vector<int>& kept) {
  const int cells = last - first;
  const int odd_cell = cells % 2 == 0 ? -1 : first + 2 * (cells / 4);
  for (int node = first; node < last;) {
    node += node == odd_cell ? cells % 4 : 2;
    kept.push_back(node);
  }
}

std::optional<Grid> subset(const Grid& fine, const KeptNodes& kept) {
  Grid grid(static_cast<int>(kept[0].size()), static_cast<int>(kept[1].size()));
  for (int j = 0; j < grid.nj; ++j) {
    for (int i = 0; i < grid.ni; ++i) grid(i, j) = fine(kept[0][i], kept[1][j]);
  }
  const double handedness = fine.signed_area(0, 0);
  for (int j = 0; j + 1 < grid.nj; ++j) {
    for (int i = 0; i + 1 < grid.ni; ++i) {
      if (!(grid.signed_area(i, j) / handedness > 0)) return std::nullopt;
    }
  }
  return grid;
}

}  // namespace

std::vector<KeptNodes> all_nodes(const Domain& domain) {
  std::vector<KeptNodes> kept;
  for (const Grid& grid : domain.blocks) {
    kept.push_back({std::vector<int>(grid.ni), std::vector<int>(grid.nj)});
    for (std::vector<int>& nodes : kept.back()) std::iota(nodes.begin(), nodes.end(), 0);
  }
  return kept;
}

std::vector<KeptNodes> every_other_node(const Domain& domain) {
  std::vector<KeptNodes> kept;
  for (const auto& breaks : break_points(domain)) {
    KeptNodes& nodes = kept.emplace_back();
    for (int axis = 0; axis < 2; ++axis) {
      nodes[axis] = {0};
      for (const int node : breaks[axis]) halve(nodes[axis].back(), node, nodes[axis]);
    }
  }
  return kept;
}

std::optional<Domain> subset(const Domain& domain, const std::vector<KeptNodes>& kept) {
  Domain coarse = domain;
  for (std::size_t block = 0; block < kept.size(); ++block) {
    std::optional<Grid> grid = subset(domain.blocks[block], kept[block]);
    if (!grid || (kept.size() == 1 && std::min(grid->ni, grid->nj) < 3)) return std::nullopt;
    coarse.blocks[block] = std::move(*grid);
  }
  renumber_segments(coarse.segments, kept);
  if (Connectivity(cells_of(coarse.blocks), coarse.segments).lone_cell()) return std::nullopt;
  return coarse;
}

Domain coarsened(const Domain& domain) {
  std::optional<Domain> coarse = subset(domain, every_other_node(domain));
  if (!coarse || cells_of(coarse->blocks) == cells_of(domain.blocks)) {
    throw InputError("{}: the grid of {} cannot be coarsened: it is too small, or cells would fold", domain.source,
                     size_text(domain));
  }
  return std::move(*coarse);
}

}  // namespace steadfast
