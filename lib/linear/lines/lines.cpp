#include "linear/lines/lines.hpp"

#include <algorithm>

namespace steadfast {

Lines::Lines(Extent cells, const std::vector<Segment>& segments, int axis)
    : axis_(axis), length_(axis == 0 ? cells.ni : cells.nj), places_(axis == 0 ? cells.nj : cells.ni, -1) {
  // What follows each grid line when it is walked forward, and backward.
  std::vector<std::array<std::optional<Piece>, 2>> next(places_.size());
  for (const Segment& segment : segments) {
    const Link& link = segment.link;
    if (!segment.is_connection() || axis_of(segment.side) != axis || axis_of(link.side) != axis) continue;
    for (int k = segment.begin; k < segment.end; ++k) {
      const int other = link.begin + (link.reversed ? segment.end - 1 - k : k - segment.begin);
      next[k][is_max(segment.side) ? 0 : 1] = Piece{other, is_max(link.side)};
    }
  }
  const auto after = [&](Piece piece) { return next[piece.grid_line][piece.backward ? 1 : 0]; };

  for (int seed = 0; seed < static_cast<int>(places_.size()); ++seed) {
    if (places_[seed] >= 0) continue;
    Piece end{seed, false};
    while (after(end) && after(end)->grid_line != seed) end = *after(end);
    const bool alone = end.grid_line == seed && (!after({seed, true}) || after(end));
    std::optional<Piece> piece = Piece{end.grid_line, alone ? false : !end.backward};
    for (; piece && places_[piece->grid_line] < 0; piece = after(*piece)) {
      places_[piece->grid_line] = static_cast<int>(pieces_.size());
      pieces_.push_back(*piece);
    }
    first_pieces_.push_back(static_cast<int>(pieces_.size()));
  }
}

int Lines::line_of(PetscInt number) const {
  return static_cast<int>(std::upper_bound(first_pieces_.begin(), first_pieces_.end(), number / length_) -
                          first_pieces_.begin()) -
         1;
}

PetscInt Lines::number(Index cell) const {
  const int place = places_[cell[1 - axis_]];
  return static_cast<PetscInt>(place) * length_ + (pieces_[place].backward ? length_ - 1 - cell[axis_] : cell[axis_]);
}

Index Lines::cell_of(PetscInt number) const {
  const Piece piece = pieces_[number / length_];
  const int along = static_cast<int>(number % length_);
  Index cell{piece.grid_line, piece.grid_line};
  cell[axis_] = piece.backward ? length_ - 1 - along : along;
  return cell;
}

}  // namespace steadfast
