#include <fmt/format.h>

#include <map>

#include "mesh/read/joints.hpp"
#include "mesh/read/readers.hpp"

namespace steadfast {
namespace {

using Joints = std::vector<std::vector<Joint>>;

/// Blocks laid side by side in a rectangle of so many cells.
struct Layout {
  std::map<int, Placement> placements;
  Extent cells;
};

/// Places the neighbours of what is placed, and theirs, wherever `fits` accepts their footprint.
template <class Fits>
void grow(Layout& layout, const std::vector<Block>& blocks, const Joints& joints, const Fits& fits) {
  std::vector<int> queue;
  queue.reserve(blocks.size());
  for (const auto& placed : layout.placements) queue.push_back(placed.first);
  for (std::size_t n = 0; n < queue.size(); ++n) {
    const Placement here = layout.placements[queue[n]];
    for (const Joint& joint : joints[queue[n]]) {
      if (joint.neighbour < 0 || layout.placements.contains(joint.neighbour)) continue;
      const Placement placement = here.after(joint.placement);
      const Footprint footprint = footprint_of(placement, blocks[joint.neighbour].grid.cells());
      if (!fits(footprint)) continue;
      layout.placements[joint.neighbour] = placement;
      layout.cells = {std::max(layout.cells.ni, footprint.high.i), std::max(layout.cells.nj, footprint.high.j)};
      queue.push_back(joint.neighbour);
    }
  }
}

/// The side of the rectangle that a side of a placed block lies on.
std::optional<Side> outer_side(const Layout& layout, const Placement& placement, Side side, Extent cells) {
  const Node a = placement(indices_on(side, 0, cells));
  const Node b = placement(indices_on(side, 1, cells));
  if (a.i == b.i && (a.i == 0 || a.i == layout.cells.ni)) return a.i == 0 ? Side::imin : Side::imax;
  if (a.j == b.j && (a.j == 0 || a.j == layout.cells.nj)) return a.j == 0 ? Side::jmin : Side::jmax;
  return {};
}

/// The blocks tile the rectangle if they have its area, and each stretch inside it meets its neighbour.
bool tiles(const Layout& layout, const std::vector<Block>& blocks, const Joints& joints) {
  if (layout.placements.size() != blocks.size()) return false;
  std::int64_t area = 0;
  for (const auto& [b, placement] : layout.placements) {
    const Extent cells = blocks[b].grid.cells();
    area += std::int64_t{cells.ni} * cells.nj;
    for (const Joint& joint : joints[b]) {
      if (outer_side(layout, placement, joint.side, cells)) continue;
      if (joint.neighbour < 0 || layout.placements.at(joint.neighbour) != placement.after(joint.placement))
        return false;
    }
  }
  return area == std::int64_t{layout.cells.ni} * layout.cells.nj;
}

/// Blocks meet across seams and wake cuts too, so not every joint lies inside the rectangle. Starting from a corner,
/// the bottom row fixes the width, and joints that lead out of it are left to be found as connections.
std::optional<Layout> find_layout(const std::vector<Block>& blocks, const Joints& joints) {
  for (int corner = 0; corner < std::ssize(blocks); ++corner)
    for (const Node sign : {Node{1, 1}, Node{1, -1}, Node{-1, 1}, Node{-1, -1}}) {
      const Extent cells = blocks[corner].grid.cells();
      Layout layout{{{corner, at_origin({sign.i, 0}, {0, sign.j}, cells)}}, cells};
      grow(layout, blocks, joints, [&](const Footprint& f) { return f.low == Node{layout.cells.ni, 0}; });
      grow(layout, blocks, joints,
           [&](const Footprint& f) { return f.low.i >= 0 && f.low.j > 0 && f.high.i <= layout.cells.ni; });
      if (tiles(layout, blocks, joints)) return layout;
    }
  return {};
}

void align_with_first_block(Layout& layout) {
  const Placement first = layout.placements[0];
  const Placement turn = at_origin({first.step_i.i, first.step_j.i}, {first.step_i.j, first.step_j.j}, layout.cells);
  for (auto& placed : layout.placements) placed.second = turn.after(placed.second);
  const Node size = footprint_of(turn, layout.cells).high;
  layout.cells = {size.i, size.j};
}

void copy_block(const Block& block, const Placement& placement, const Layout& layout, Block& merged) {
  for (int j = 0; j < block.grid.nj; ++j)
    for (int i = 0; i < block.grid.ni; ++i) {
      const Node node = placement({i, j});
      merged.grid(node.i, node.j) = block.grid(i, j);
    }
  const Extent cells = block.grid.cells();
  for (StoredCondition stored : block.conditions) {
    const auto side = outer_side(layout, placement, stored.side, cells);
    if (!side) continue;
    const auto along = [&](int k) {
      const Node node = placement(indices_on(stored.side, k, cells));
      return axis_of(*side) == 0 ? node.j : node.i;
    };
    // A wall's speed counts along the rising index.
    if (stored.given && stored.given->condition->is_wall && stored.given->values.speed &&
        along(stored.end) < along(stored.begin))
      stored.given->values.speed = -*stored.given->values.speed;
    std::tie(stored.begin, stored.end) = std::minmax({along(stored.begin), along(stored.end)});
    stored.side = *side;
    merged.conditions.push_back(stored);
  }
}

}  // namespace

void merge_blocks(std::vector<Block>& blocks, std::vector<std::string>& notes) {
  if (blocks.size() == 1) return;
  auto layout = find_layout(blocks, find_joints(blocks));
  if (!layout) return;
  align_with_first_block(*layout);

  Block merged{Grid(layout->cells.ni + 1, layout->cells.nj + 1), blocks[0].span, {}};
  for (const auto& [b, placement] : layout->placements) copy_block(blocks[b], placement, *layout, merged);
  notes.push_back(fmt::format("{} blocks were joined into one of {}x{} nodes, whose i and j run as in block 1",
                              blocks.size(), merged.grid.ni, merged.grid.nj));
  blocks.clear();
  blocks.push_back(std::move(merged));
}

}  // namespace steadfast
