#pragma once

#include <vector>

#include "mesh/boundary.hpp"
#include "mesh/read/block.hpp"
#include "mesh/read/placement.hpp"

namespace steadfast {

/// A stretch of a block's side, and what lies beyond it.
struct Joint {
  Side side = Side::imin;
  int neighbour = -1;   ///< the block that meets it node to node, or -1
  Placement placement;  ///< of that block in this one's indices
  bool operator==(const Joint&) const = default;
};

/// Node `k` of a side.
inline Node indices_on(Side side, int k, Extent cells) {
  return axis_of(side) == 0 ? Node{is_max(side) ? cells.ni : 0, k} : Node{k, is_max(side) ? cells.nj : 0};
}

/// The stretches round each block. Faces with a stored condition, such as those of a thin plate, meet nothing.
std::vector<std::vector<Joint>> find_joints(const std::vector<Block>& blocks);

}  // namespace steadfast
