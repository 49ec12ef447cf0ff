#include "mesh/read/joints.hpp"

#include "mesh/outline.hpp"

namespace steadfast {
namespace {

/// A boundary face in the indices of its block, directed so that the block lies on its left.
struct IndexedFace {
  int block = 0;
  Node from;
  Node to;
  Node outward;
  bool closed = false;
};

IndexedFace indexed(const Block& block, int number, const OutlineFace& face) {
  const Extent cells = block.grid.cells();
  const Node normal = axis_of(face.side) == 0 ? Node{1, 0} : Node{0, 1};
  IndexedFace result{number, indices_on(face.side, face.index, cells), indices_on(face.side, face.index + 1, cells),
                     (is_max(face.side) ? 1 : -1) * normal};
  if (!face.forward) std::swap(result.from, result.to);
  result.closed = std::ranges::any_of(block.conditions, [&](const StoredCondition& stored) {
    return stored.condition && !stored.is_connection() && stored.side == face.side && stored.begin <= face.index &&
           face.index < stored.end;
  });
  return result;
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

}  // namespace

std::vector<std::vector<Joint>> find_joints(const std::vector<Block>& blocks) {
  std::vector<OutlineFace> faces;
  std::vector<IndexedFace> indices;
  for (int b = 0; b < std::ssize(blocks); ++b) {
    for (const OutlineFace& face : outline_of({&blocks[b].grid, 1})) {
      faces.push_back(face);
      indices.push_back(indexed(blocks[b], b, face));
    }
  }

  const std::vector<int> partners = find_partners(faces);
  std::vector<std::vector<Joint>> joints(blocks.size());
  for (std::size_t n = 0; n < faces.size(); ++n) {
    Joint joint{faces[n].side, -1, {}};
    if (const int m = partners[n]; m >= 0 && !indices[n].closed && !indices[m].closed)
      joint = {faces[n].side, indices[m].block, placement_across(indices[n], indices[m])};
    std::vector<Joint>& list = joints[indices[n].block];
    if (list.empty() || list.back() != joint) list.push_back(joint);
  }
  return joints;
}

}  // namespace steadfast
