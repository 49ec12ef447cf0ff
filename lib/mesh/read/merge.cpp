#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "mesh/outline.hpp"
#include "mesh/read/readers.hpp"

namespace steadfast {
namespace {

/// The indices of a node, or a step between nodes.
struct Node {
  int i = 0;
  int j = 0;
  bool operator==(const Node&) const = default;
};

Node operator+(Node a, Node b) { return {a.i + b.i, a.j + b.j}; }
Node operator-(Node a, Node b) { return {a.i - b.i, a.j - b.j}; }
Node operator*(int s, Node a) { return {s * a.i, s * a.j}; }

/// Where a block's nodes lie among those of another: shifted, and perhaps turned or mirrored.
struct Placement {
  Node origin;
  Node step_i{1, 0};
  Node step_j{0, 1};
  bool operator==(const Placement&) const = default;

  Node turned(Node step) const { return step.i * step_i + step.j * step_j; }
  Node operator()(Node node) const { return origin + turned(node); }

  /// First `inner`, then this.
  Placement after(const Placement& inner) const {
    return {(*this)(inner.origin), turned(inner.step_i), turned(inner.step_j)};
  }
};

/// The lowest and the highest corner of a placed block.
struct Footprint {
  Node low;
  Node high;
};

Footprint footprint_of(const Placement& placement, Extent cells) {
  const Node a = placement.origin;
  const Node b = placement({cells.ni, cells.nj});
  return {{std::min(a.i, b.i), std::min(a.j, b.j)}, {std::max(a.i, b.i), std::max(a.j, b.j)}};
}

/// The placement with these steps that has its lowest corner at node (0, 0).
Placement at_origin(Node step_i, Node step_j, Extent cells) {
  return {Node{} - footprint_of({{}, step_i, step_j}, cells).low, step_i, step_j};
}

/// A stretch of a block's side, and what lies beyond it.
struct Joint {
  Side side = Side::imin;
  int neighbour = -1;   ///< the block that meets it node to node, or -1
  Placement placement;  ///< of that block in this one's indices
  bool operator==(const Joint&) const = default;
};
using Joints = std::vector<std::vector<Joint>>;

/// Node `k` of a side.
Node indices_on(Side side, int k, Extent cells) {
  return axis_of(side) == 0 ? Node{is_max(side) ? cells.ni : 0, k} : Node{k, is_max(side) ? cells.nj : 0};
}

/// A boundary face in the indices of its block, directed so that the block lies on its left.
struct IndexedFace {
  Node from;
  Node to;
  Node outward;
};

IndexedFace indexed(const OutlineFace& face, Extent cells) {
  const Node first = indices_on(face.side, face.index, cells);
  const Node last = indices_on(face.side, face.index + 1, cells);
  const Node outward = (is_max(face.side) ? 1 : -1) * (axis_of(face.side) == 0 ? Node{1, 0} : Node{0, 1});
  return face.forward ? IndexedFace{first, last, outward} : IndexedFace{last, first, outward};
}

/// Puts the block of `there` back to back with that of `here`.
Placement placement_across(const IndexedFace& here, const IndexedFace& there) {
  const Node tangent = there.to - there.from;
  Placement placement{{},
                      tangent.i * (here.from - here.to) - there.outward.i * here.outward,
                      tangent.j * (here.from - here.to) - there.outward.j * here.outward};
  placement.origin = here.to - placement.turned(there.from);
  return placement;
}

/// The stretches round each block. Faces with a stored condition, such as those of a thin plate, meet nothing.
Joints find_joints(const std::vector<Block>& blocks) {
  const auto is_closed = [&](const OutlineFace& face) {
    return std::ranges::any_of(blocks[face.block].conditions, [&](const StoredCondition& stored) {
      return stored.condition && !stored.is_connection() && stored.side == face.side && stored.begin <= face.index &&
             face.index < stored.end;
    });
  };
  const auto indices = [&](const OutlineFace& face) { return indexed(face, blocks[face.block].grid.cells()); };
  const std::vector<OutlineFace> faces = outline_of(grids_of(blocks));
  const std::vector<int> partners = find_partners(faces);
  Joints joints(blocks.size());
  for (std::size_t n = 0; n < faces.size(); ++n) {
    Joint joint{faces[n].side, -1, {}};
    if (const int m = partners[n]; m >= 0 && !is_closed(faces[n]) && !is_closed(faces[m]))
      joint = {faces[n].side, faces[m].block, placement_across(indices(faces[n]), indices(faces[m]))};
    std::vector<Joint>& list = joints[faces[n].block];
    if (list.empty() || list.back() != joint) list.push_back(joint);
  }
  return joints;
}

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

  Block merged{Grid(layout->cells.ni + 1, layout->cells.nj + 1), blocks[0].span};
  for (const auto& [b, placement] : layout->placements) copy_block(blocks[b], placement, *layout, merged);
  notes.push_back(fmt::format("{} blocks were joined into one of {}x{} nodes, whose i and j run as in block 1",
                              blocks.size(), merged.grid.ni, merged.grid.nj));
  blocks.clear();
  blocks.push_back(std::move(merged));
}

}  // namespace steadfast
