#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "mesh/boundary.hpp"

namespace steadfast {

/// The indices of a cell in its block.
using Index = std::array<int, 2>;

struct BlockCell {
  int block = 0;
  Index index{};

  bool operator==(const BlockCell&) const = default;
};

/// A cell, and two of its sides that meet at a node. It is carried from cell to cell, and keeps its sense however the
/// blocks are turned.
struct Heading {
  BlockCell cell;
  Side ahead = Side::imin;
  Side aside = Side::jmin;
  Point shift{};  ///< added to a position in this cell, gives the position as seen from where the walk began
};

/// Walks from cell to cell, across the connections. The segments must outlive it, and need not cover the boundary.
class Connectivity {
 public:
  Connectivity(std::vector<Extent> cells, const std::vector<Segment>& segments);

  /// The cell behind a face of a block's side.
  BlockCell behind(int block, Side side, int face) const;

  /// The segment that holds a side of a cell; null inside a block.
  const Segment* segment_at(const BlockCell& cell, Side side) const;

  /// Moves to the cell ahead. At a boundary it returns false and stays.
  bool advance(Heading& heading) const;

  /// The same, and then faces the next cell round the node.
  bool turn(Heading& heading) const;

  /// The first cell that lies between two boundaries, with no neighbour along one of its indices.
  std::optional<BlockCell> lone_cell() const;

 private:
  bool lies_on(const BlockCell& cell, Side side) const;

  std::vector<Extent> cells_;
  std::vector<std::array<std::vector<const Segment*>, 4>> faces_;  ///< of each side of each block
};

/// Orders segments by block, by side and along it.
void sort_segments(std::vector<Segment>& segments);

/// Of some segments in that order, those of a block, and those that share a side with `range`.
std::span<const Segment> segments_of(int block, const std::vector<Segment>& sorted);
std::vector<Segment> on_side_of(const Segment& range, const std::vector<Segment>& sorted);

/// The parts of `range` that none of them covers, under its condition.
std::vector<Segment> uncovered(Segment range, const std::vector<Segment>& sorted);

/// The seams, cuts and interfaces of a grid: the ranges of its blocks' sides that coincide, in order.
/// Faces that lie in `closed`, and their partners, are left out.
std::vector<Segment> find_connections(std::span<const Grid> blocks, const std::vector<Segment>& closed = {});

/// Gives each periodic segment its link to the one that is a translated copy of it. Where the two sides are cut into
/// blocks differently, the segments are cut to match.
void pair_periodic(std::span<const Grid> blocks, std::vector<Segment>& periodic);

/// Makes connected nodes coincide, or lie exactly one shift apart. Returns whether any moved.
bool snap_connections(std::span<Grid> blocks, const std::vector<Segment>& segments);

}  // namespace steadfast
