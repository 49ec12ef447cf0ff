#include "discrete/layout/partition.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <utility>

#include "discrete/layout/bisection.hpp"

namespace steadfast {
namespace {

/// Ranks get whole lines where that costs no more than this share of a rank's cells.
constexpr double imbalance_for_whole_lines = 0.02;

/// The nodes along i and along j at which a block must be cut, and its ends.
using Cuts = std::array<std::set<int>, 2>;

std::vector<Cuts> needed_cuts(const Atlas& atlas) {
  std::vector<Cuts> cuts;
  for (const Extent cells : cells_of(atlas.domain().blocks))
    cuts.push_back({std::set{0, cells.ni}, std::set{0, cells.nj}});
  for (const Segment& segment : atlas.domain().segments) {
    if (segment.begin == 0) continue;
    const int along = 1 - axis_of(segment.side);
    const auto cell = [&](int face) { return atlas.connectivity().behind(segment.block, segment.side, face); };
    const auto sees_next_ghost = [&](int face, int next) {
      const std::vector<Term> diagonal = atlas.diagonal(cell(face), segment.side, side_of(along, next > face));
      const std::optional<Place> beside = atlas.along(cell(next), segment.side, 1);
      return diagonal.size() == 1 && beside && diagonal[0].place.is_same(*beside);
    };
    if (!sees_next_ghost(segment.begin - 1, segment.begin) || !sees_next_ghost(segment.begin, segment.begin - 1))
      cuts[segment.block][along].insert(segment.begin);
  }
  return cuts;
}

/// The cells of the finest grid that lie in a cell, along each axis.
Index size_on_finest(const std::vector<KeptNodes>& on_finest, const BlockCell& cell) {
  const KeptNodes& nodes = on_finest[cell.block];
  const auto [i, j] = cell.index;
  return {nodes[0][i + 1] - nodes[0][i], nodes[1][j + 1] - nodes[1][j]};
}

/// The lines, with the finest grid's cells in each and its faces between them.
std::vector<Vertex> graph_of(const Lines& lines, const Connectivity& connectivity,
                             const std::vector<KeptNodes>& on_finest) {
  std::vector<Vertex> graph(lines.count());
  for (int line = 0; line < lines.count(); ++line) {
    for (std::int64_t number = lines.first_number(line); number < lines.first_number(line + 1); ++number) {
      const BlockCell cell = lines.cell_of(number);
      const Index size = size_on_finest(on_finest, cell);
      graph[line].weight += size[0] * size[1];
      for (const Side side : all_sides) {
        Heading heading{cell, side, side_of(1 - axis_of(side), false)};
        connectivity.advance(heading);
        const int other = lines.line_of(lines.number(heading.cell));
        if (other != line) graph[line].edges[other] += size[1 - axis_of(side)];
      }
    }
  }
  return graph;
}

/// The number along the lines at which each rank starts, and one past the last.
std::vector<std::int64_t> starts_of_ranks(const Lines& lines, const std::vector<KeptNodes>& on_finest, int ranks) {
  const std::int64_t cells = lines.first_number(lines.count());
  std::vector<double> before{0};  // the finest grid's cells
  for (std::int64_t number = 0; number < cells; ++number) {
    const Index size = size_on_finest(on_finest, lines.cell_of(number));
    before.push_back(before.back() + size[0] * size[1]);
  }
  const double share = before.back() / ranks;
  std::vector<std::int64_t> starts{0};
  for (int rank = 1; rank < ranks; ++rank) {
    const auto miss = [&](std::int64_t number) { return std::abs(before[number] - rank * share); };
    const auto nearer = [&](std::int64_t a, std::int64_t b) { return miss(b) < miss(a) ? b : a; };
    const std::int64_t next = std::ranges::upper_bound(before, rank * share) - before.begin();
    const int line = lines.line_of(next - 1);
    std::int64_t start = nearer(lines.first_number(line), lines.first_number(line + 1));
    if (miss(start) > imbalance_for_whole_lines * share) start = nearer(next - 1, next);
    starts.push_back(std::clamp(start, starts.back() + 1, cells - (ranks - rank)));
  }
  starts.push_back(cells);
  return starts;
}

/// Covers a rectangle with pieces. The cells of one rank on a grid line make a strip, and like strips of neighbouring
/// lines make one piece.
template <class RankOf>
void cover(int block, Index low, Index high, int axis, const RankOf& rank_of_cell, std::vector<Piece>& pieces) {
  std::map<std::array<int, 3>, std::size_t> open;  // by the strip's ends and its rank
  for (Index cell = low; cell[1 - axis] < high[1 - axis]; ++cell[1 - axis]) {
    const auto earlier = std::exchange(open, {});
    for (cell[axis] = low[axis]; cell[axis] < high[axis];) {
      const Index first = cell;
      const int rank = rank_of_cell({block, cell});
      while (cell[axis] < high[axis] && rank_of_cell({block, cell}) == rank) ++cell[axis];
      const std::array strip{first[axis], cell[axis], rank};
      if (const auto like = earlier.find(strip); like != earlier.end()) {
        Box& box = pieces[open[strip] = like->second].box;
        ++(axis == 0 ? box.nj : box.ni);
      } else {
        open[strip] = pieces.size();
        pieces.push_back(
            {block, {first[0], first[1], std::max(cell[0] - first[0], 1), std::max(cell[1] - first[1], 1)}, rank});
      }
    }
  }
}

}  // namespace

Partition::Partition(std::vector<Piece> pieces, std::vector<int> line_axes, std::optional<Index> arrangement)
    : pieces_(std::move(pieces)),
      line_axes_(std::move(line_axes)),
      arrangement_(arrangement),
      blocks_(line_axes_.size()),
      of_block_(line_axes_.size()) {
  std::ranges::stable_sort(pieces_, {}, &Piece::rank);
  for (const auto& [block, box, rank] : pieces_) {
    of_block_[block].push_back(static_cast<int>(firsts_.size()) - 1);
    firsts_.push_back(firsts_.back() + box.size());
    blocks_[block] = {std::max(blocks_[block].ni, box.i0 + box.ni), std::max(blocks_[block].nj, box.j0 + box.nj)};
  }
}

PetscInt Partition::first_number(int rank) const {
  return firsts_[std::ranges::lower_bound(pieces_, rank, {}, &Piece::rank) - pieces_.begin()];
}

int Partition::piece_of(const BlockCell& cell) const {
  return *std::ranges::find_if(of_block_[cell.block], [&](int piece) {
    const Box& box = pieces_[piece].box;
    return cell.index[0] >= box.i0 && cell.index[0] < box.i0 + box.ni && cell.index[1] >= box.j0 &&
           cell.index[1] < box.j0 + box.nj;
  });
}

PetscInt Partition::number(const BlockCell& cell) const {
  const int piece = piece_of(cell);
  const Box& box = pieces_[piece].box;
  return firsts_[piece] + (cell.index[1] - box.j0) * box.ni + cell.index[0] - box.i0;
}

PetscSFNode Partition::owner(const BlockCell& cell) const {
  const int rank = pieces_[piece_of(cell)].rank;
  return {rank, number(cell) - first_number(rank)};
}

BlockCell Partition::cell_of(PetscInt number) const {
  const auto piece = std::ranges::upper_bound(firsts_, number) - firsts_.begin() - 1;
  const Box& box = pieces_[piece].box;
  const int local = static_cast<int>(number - firsts_[piece]);
  return {pieces_[piece].block, {box.i0 + local % box.ni, box.j0 + local / box.ni}};
}

Partition Partition::refined(const std::vector<KeptNodes>& kept) const {
  std::vector<Piece> fine = pieces_;
  for (auto& [block, box, rank] : fine) {
    const auto& [i, j] = kept[block];
    box = {i[box.i0], j[box.j0], i[box.i0 + box.ni] - i[box.i0], j[box.j0 + box.nj] - j[box.j0]};
  }
  return {std::move(fine), line_axes_, arrangement_};
}

void sort_by_owner(Lines& lines, const Partition& partition) {
  std::vector<double> owners(lines.count());  // the mean over each line's cells
  for (const auto& [block, box, rank] : partition.pieces()) {
    const int axis = partition.line_axes()[block];
    for (int k = 0; k < (axis == 0 ? box.nj : box.ni); ++k) {
      const BlockCell first{block, {box.i0 + k * axis, box.j0 + k * (1 - axis)}};
      owners[lines.line_of(lines.number(first))] += rank * (axis == 0 ? box.ni : box.nj);
    }
  }
  for (int line = 0; line < lines.count(); ++line)
    owners[line] /= static_cast<double>(lines.first_number(line + 1) - lines.first_number(line));
  std::vector<int> order(lines.count());
  std::iota(order.begin(), order.end(), 0);
  // Lines that two ranks share are dealt out from the side of the lower one.
  for (auto first = order.begin(); first != order.end();) {
    const auto last = std::find_if(first, order.end(), [&](int line) { return owners[line] != owners[*first]; });
    const bool falls = (first != order.begin() && owners[first[-1]] > owners[*first]) ||
                       (last != order.end() && owners[*last] < owners[*first]);
    if (falls && owners[*first] != std::floor(owners[*first])) std::reverse(first, last);
    first = last;
  }
  std::ranges::stable_sort(order, {}, [&](int line) { return owners[line]; });
  lines.reorder(order);
}

bool is_one_rectangle(const Atlas& atlas) {
  return !atlas.domain().has_several_blocks() &&
         std::ranges::all_of(needed_cuts(atlas)[0], [](const std::set<int>& nodes) { return nodes.size() == 2; });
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

Partition split_evenly(const KeptNodes& on_finest, Index arrangement, int line_axis) {
  std::array<std::vector<int>, 2> starts;
  for (int axis = 0; axis < 2; ++axis) {
    const std::vector<int>& nodes = on_finest[axis];
    const int cells = static_cast<int>(nodes.size()) - 1;
    starts[axis] = {0};
    for (int piece = 1; piece <= arrangement[axis]; ++piece) {
      const double even = static_cast<double>(nodes.back()) * piece / arrangement[axis];
      const auto nearer = [&](int a, int b) { return std::abs(a - even) < std::abs(b - even); };
      const int nearest = static_cast<int>(std::min_element(nodes.begin(), nodes.end(), nearer) - nodes.begin());
      starts[axis].push_back(std::clamp(nearest, starts[axis].back() + 2, cells - 2 * (arrangement[axis] - piece)));
    }
  }
  std::vector<Piece> pieces;
  for (int rank = 0; rank < arrangement[0] * arrangement[1]; ++rank) {
    const int* i = &starts[0][rank % arrangement[0]];
    const int* j = &starts[1][rank / arrangement[0]];
    pieces.push_back({0, {i[0], j[0], i[1] - i[0], j[1] - j[0]}, rank});
  }
  return {std::move(pieces), {line_axis}, arrangement};
}

Partition split_along_lines(const Atlas& atlas, const std::vector<KeptNodes>& on_finest,
                            const std::vector<int>& line_axes, int ranks) {
  Lines lines(cells_of(atlas.domain().blocks), atlas.domain().segments, line_axes);
  if (ranks > 1) lines.reorder(order_for_cutting(graph_of(lines, atlas.connectivity(), on_finest), ranks));
  const std::vector<std::int64_t> starts = starts_of_ranks(lines, on_finest, ranks);
  const auto rank_of_cell = [&](const BlockCell& cell) {
    return static_cast<int>(std::ranges::upper_bound(starts, lines.number(cell)) - starts.begin()) - 1;
  };
  const std::vector<Cuts> cuts = needed_cuts(atlas);
  std::vector<Piece> pieces;
  for (int block = 0; block < std::ssize(cuts); ++block) {
    const std::vector<int> i(cuts[block][0].begin(), cuts[block][0].end());
    const std::vector<int> j(cuts[block][1].begin(), cuts[block][1].end());
    for (std::size_t b = 1; b < j.size(); ++b) {
      for (std::size_t a = 1; a < i.size(); ++a)
        cover(block, {i[a - 1], j[b - 1]}, {i[a], j[b]}, line_axes[block], rank_of_cell, pieces);
    }
  }
  return {std::move(pieces), line_axes};
}

}  // namespace steadfast
