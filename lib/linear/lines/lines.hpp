#pragma once

#include "discrete/layout/partition.hpp"

namespace steadfast {

/// The grid lines along one axis, joined where a cut or a seam continues one into another, and the numbering of all
/// cells that runs along them. It takes memory for the lines only, so every rank can hold it.
class Lines {
 public:
  Lines(Extent cells, const std::vector<Segment>& segments, int axis);

  int count() const { return static_cast<int>(first_pieces_.size()) - 1; }
  PetscInt first_number(int line) const { return static_cast<PetscInt>(first_pieces_[line]) * length_; }
  int line_of(PetscInt number) const;
  PetscInt number(Index cell) const;
  Index cell_of(PetscInt number) const;

 private:
  struct Piece {
    int grid_line = 0;
    bool backward = false;
  };

  int axis_;
  int length_;
  std::vector<Piece> pieces_;
  std::vector<int> places_;  ///< of each grid line, among the pieces
  std::vector<int> first_pieces_{0};
};

}  // namespace steadfast
