#pragma once

#include <span>
#include <vector>

#include "mesh/boundary.hpp"

namespace steadfast {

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
