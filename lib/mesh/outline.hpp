#pragma once

#include <vector>

#include "mesh/boundary.hpp"

namespace steadfast {

/// Whether a walk round a block, along jmin, imax, jmax and imin, follows the rising index on this side.
inline bool walks_forward(Side side) { return side == Side::jmin || side == Side::imax; }

/// A face of a block's boundary, directed along the walk round the block.
struct OutlineFace {
  Side side = Side::imin;
  int index = 0;  ///< along the side, from 0
  Point from;
  Point to;
  double depth = 0;  ///< thickness of the cell behind it
};

OutlineFace face_on(const Grid& grid, Side side, int index);

/// All boundary faces, in the order of the walk.
std::vector<OutlineFace> outline_of(const Grid& grid);

/// Whether `other`, moved by `shift`, lies back to back with `face`, to a small part of the cells' sizes.
bool meets(const OutlineFace& face, const OutlineFace& other, Point shift = {});

/// For each face, the position in the list of the one that it meets, or -1.
std::vector<int> find_partners(const std::vector<OutlineFace>& faces);

}  // namespace steadfast
