#pragma once

#include <numbers>
#include <string>
#include <vector>

#include "config/case.hpp"
#include "mesh/boundary.hpp"
#include "mesh/grid.hpp"

namespace steadfast {

/// A checked grid with its conditions: no cell is folded, and each boundary face lies in exactly one segment.
struct Domain {
  std::vector<Grid> blocks;
  std::vector<Segment> segments;   ///< ordered by block, by side, then along it
  std::string source;              ///< the file or the generator, for messages
  std::vector<std::string> notes;  ///< what the user should know about how the input was understood
  bool is_axisymmetric = false;
  std::vector<std::string> warnings{};  ///< doubts about the shape
  bool has_unit_chord = false;          ///< it is a generated airfoil, whose chord runs from x = 0 to 1
  std::optional<double> own_length{};   ///< what the coefficients of a generated shape refer to
  std::vector<Segment> unset{};         ///< ranges without a condition; only `survey_domain` leaves any

  bool has_several_blocks() const { return blocks.size() > 1; }
  Point node(const Segment& segment, int k) const { return node_on(blocks[segment.block], segment.side, k); }

  /// Of a face that is swept round the axis, or else its length.
  template <class T>
  T area_of(PointOf<T> from, PointOf<T> to) const {
    return is_axisymmetric ? length(to - from) * (std::numbers::pi * (from.y + to.y)) : length(to - from);
  }

  /// Of a segment's range, on any grid line parallel to its side. `node_at` gives its block's nodes by i and j.
  auto area_on_line(const Segment& segment, int line, const auto& node_at) const {
    const auto node_on_line = [&](int k) { return axis_of(segment.side) == 0 ? node_at(line, k) : node_at(k, line); };
    decltype(node_on_line(0).x) area = 0;
    for (int k = segment.begin; k < segment.end; ++k) area = area + area_of(node_on_line(k), node_on_line(k + 1));
    return area;
  }
};

/// Throws InputError for a grid that is too small, or has a folded cell.
void check_blocks(const std::vector<Grid>& blocks);

/// Sets the areas of the segments, and the means of their profiles, from the nodes.
void measure_segments(Domain& domain);

/// Reads or generates the grid of a case, finds its connections and settles its conditions. Does not communicate.
Domain load_domain(const Case& setup, const SizeCheck& admit = admit_any);

/// The same for looking at a grid, whose sides need not have conditions yet.
Domain survey_domain(const Case& setup, const SizeCheck& admit);

}  // namespace steadfast
