#include "discrete/layout/partition.hpp"

#include <algorithm>

namespace steadfast {

Box Partition::box(int rank) const {
  const int i = rank % pieces(0);
  const int j = rank / pieces(0);
  return {starts[0][i], starts[1][j], starts[0][i + 1] - starts[0][i], starts[1][j + 1] - starts[1][j]};
}

Owned Partition::owner(Index cell) const {
  const auto piece = [&](int axis) {
    return static_cast<int>(std::upper_bound(starts[axis].begin(), starts[axis].end(), cell[axis]) -
                            starts[axis].begin()) -
           1;
  };
  const int rank = piece(1) * pieces(0) + piece(0);
  const Box own = box(rank);
  return {rank, (cell[1] - own.j0) * own.ni + cell[0] - own.i0};
}

PetscInt Partition::first_number(int rank) const {
  const Box own = box(rank);
  return static_cast<PetscInt>(own.j0) * cells().ni + static_cast<PetscInt>(own.i0) * own.nj;
}

PetscInt Partition::number(Index cell) const {
  const Owned owned = owner(cell);
  return first_number(owned.rank) + owned.cell;
}

Index Partition::cell_of(PetscInt number) const {
  const auto piece = [&](int axis, PetscInt row) {
    return std::upper_bound(starts[axis].begin(), starts[axis].end(), row) - 1;
  };
  const auto j0 = piece(1, number / cells().ni);
  const PetscInt in_band = number - static_cast<PetscInt>(*j0) * cells().ni;
  const int nj = j0[1] - j0[0];
  const auto i0 = piece(0, in_band / nj);
  const int local = static_cast<int>(in_band - static_cast<PetscInt>(*i0) * nj);
  const int ni = i0[1] - i0[0];
  return {*i0 + local % ni, *j0 + local / ni};
}

std::optional<Index> arrange_ranks(Extent cells, int ranks, int line_axis, int least_width) {
  const Index count{cells.ni, cells.nj};
  std::optional<Index> best;
  int best_width = 1;
  for (int cuts_lines = 1; cuts_lines <= ranks; ++cuts_lines) {
    if (ranks % cuts_lines != 0) continue;
    Index pieces{};
    pieces[line_axis] = cuts_lines;
    pieces[1 - line_axis] = ranks / cuts_lines;
    const int width = std::min({count[0] / pieces[0], count[1] / pieces[1], least_width});
    if (width > best_width) {
      best = pieces;
      best_width = width;
    }
  }
  return best;
}

Partition split_evenly(const KeptNodes& on_finest, Index pieces) {
  Partition partition;
  for (int axis = 0; axis < 2; ++axis) {
    const std::vector<int>& nodes = on_finest[axis];
    const int cells = static_cast<int>(nodes.size()) - 1;
    std::vector<int>& starts = partition.starts[axis];
    starts = {0};
    for (int piece = 1; piece <= pieces[axis]; ++piece) {
      const double even = static_cast<double>(nodes.back()) * piece / pieces[axis];
      const auto nearer = [&](int a, int b) { return std::abs(a - even) < std::abs(b - even); };
      const int nearest = static_cast<int>(std::min_element(nodes.begin(), nodes.end(), nearer) - nodes.begin());
      starts.push_back(std::clamp(nearest, starts.back() + 2, cells - 2 * (pieces[axis] - piece)));
    }
  }
  return partition;
}

Partition refined(const Partition& coarse, const KeptNodes& kept) {
  Partition fine = coarse;
  for (int axis = 0; axis < 2; ++axis) {
    for (int& start : fine.starts[axis]) start = kept[axis][start];
  }
  return fine;
}

}  // namespace steadfast
