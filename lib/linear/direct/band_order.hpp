#pragma once

#include "discrete/jacobian/jacobians.hpp"

namespace steadfast {

/// The numbering of all cells, line by line, that gives the Jacobian its narrowest band. On a plain grid the lines
/// run along the short direction. Where a seam or a cut joins distant lines, the grid is folded so that they are
/// numbered side by side, which doubles the band and no more.
class BandOrder {
 public:
  /// Collective. The grid must be one rectangle.
  explicit BandOrder(const Residual& residual);

  PetscInt number(Index cell) const { return static_cast<PetscInt>(places_[cell[1 - axis_]]) * length_ + cell[axis_]; }

  /// The greatest distance between the numbers of two cells of a stencil.
  PetscInt reach() const { return reach_; }

 private:
  /// Lines along `axis`; with a `crease`, line k goes beside line crease - k.
  BandOrder(Extent cells, int axis, std::optional<int> crease);

  int axis_ = 0;
  int length_ = 0;
  std::vector<int> places_;  ///< of each line
  PetscInt reach_ = 0;
};

}  // namespace steadfast
