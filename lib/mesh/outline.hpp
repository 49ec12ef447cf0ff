#pragma once

#include <span>
#include <vector>

#include "mesh/boundary.hpp"

namespace steadfast {

/// Whether a walk round a block, along jmin, imax, jmax and imin, follows the rising index on this side.
inline bool walks_forward(Side side) { return side == Side::jmin || side == Side::imax; }

/// A face of a block's boundary, directed so that the block lies on its left.
struct OutlineFace {
  int block = 0;
  Side side = Side::imin;
  int index = 0;         ///< along the side, from 0
  bool forward = false;  ///< it runs along the rising index
  Point from;
  Point to;
  std::array<int, 2> cell{};  ///< the indices of the cell behind it
  double depth = 0;           ///< thickness of that cell

  Point centre() const { return 0.5 * (from + to); }
  double size() const { return length(to - from); }
  Point tangent() const { return (1 / size()) * (to - from); }
  Point outward() const { return {tangent().y, -tangent().x}; }
};

/// The block must have no folded cell.
std::vector<OutlineFace> faces_of(std::span<const Grid> blocks, const Segment& range);

/// All boundary faces, block by block, in the order of a walk round each.
std::vector<OutlineFace> outline_of(std::span<const Grid> blocks);

/// Whether `other` lies back to back with `face`, to a small part of the cells' sizes.
bool meets(const OutlineFace& face, const OutlineFace& other);

/// For each face, the position in the list of the one that it meets, or -1.
std::vector<int> find_partners(const std::vector<OutlineFace>& faces);

/// A closed chain of the faces that no connection takes, in the order of a walk round the grid or round a body.
using Loop = std::vector<OutlineFace>;
std::vector<Loop> loops_of(std::span<const Grid> blocks, const std::vector<Segment>& segments);

/// Positive for a loop round the grid, and negative for one round a body.
double enclosed_area(const Loop& loop);

/// The unit vector at an angle from the x axis.
Point heading(double degrees);

/// The faces close, in whatever order they come, and the fluid lies outside them. The body may have no thickness.
bool surrounds_a_body(const Loop& wall);

}  // namespace steadfast
