#pragma once

#include <array>
#include <vector>

#include "discrete/layout/partition.hpp"
#include "discrete/layout/planes.hpp"

namespace steadfast {

/// One of a rank's pieces, with its place in the planes and in a vector.
struct Patch {
  int block = 0;
  Box box;
  Frame frame;
  int first_cell = 0;
  int line_axis = 1;  ///< runs away from the walls

  BlockCell cell(int i, int j) const { return {block, {box.i0 + i, box.j0 + j}}; }
  /// That cell's number among the rank's.
  int owned(int i, int j) const { return first_cell + j * box.ni + i; }
};

/// What fills the positions round a rank's patches that the stencil reaches: two layers, and the four corners. They are
/// filled in the order of these lists. What a blend reads is kept in spare positions, after the last patch.
struct Rim {
  Rim(const Atlas& atlas, const std::vector<Patch>& patches);

  struct Copy {
    int position = 0;
    Place place;
  };
  /// The first ghost beyond a boundary face. It follows from the two cells inside.
  struct Ghost {
    int position = 0;
    int inward = 0;  ///< the step to those cells
    Place place;
    int patch = -1;  ///< that holds the first cell, if this is its own ghost
    int owned = -1;  ///< and that cell's number among the rank's
  };
  struct Blend {
    int position = 0;
    std::vector<std::pair<double, int>> terms;  ///< weights and positions
  };
  /// A ghost that lies beyond two boundary faces of one cell.
  struct Corner {
    int position = 0;
    std::array<int, 2> inward{};  ///< the steps back into the patch
  };

  std::vector<Copy> copies;
  std::vector<Ghost> ghosts;
  std::vector<Blend> blends;
  std::vector<Corner> corners;
  std::vector<std::pair<int, int>> irregular_faces;  ///< the axis and the position of those that end at a true blend
  int end = 0;                                       ///< of the spare positions

 private:
  void add_side(const Atlas& atlas, const Patch& patch, int number, Side side);
  void add_corner(const Atlas& atlas, const Patch& patch, std::array<Side, 2> sides);
  void add(const Atlas& atlas, int position, const std::vector<Term>& terms);
};

}  // namespace steadfast
