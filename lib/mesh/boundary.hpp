#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "mesh/grid.hpp"
#include "physics/boundary/condition.hpp"

namespace steadfast {

enum class Side { imin, imax, jmin, jmax };
inline constexpr std::array all_sides{Side::imin, Side::imax, Side::jmin, Side::jmax};

inline std::string_view name_of(Side side) {
  return std::array{"imin", "imax", "jmin", "jmax"}[static_cast<int>(side)];
}

/// The index that is constant on a side: 0 for i, 1 for j.
inline int axis_of(Side side) { return static_cast<int>(side) / 2; }
inline int axis_along(Side side) { return 1 - axis_of(side); }
inline bool is_max(Side side) { return static_cast<int>(side) % 2 == 1; }
inline Side side_of(int axis, bool at_max) { return static_cast<Side>(2 * axis + (at_max ? 1 : 0)); }
inline Side opposite(Side side) { return side_of(axis_of(side), !is_max(side)); }
inline int faces_along(Side side, Extent cells) { return axis_of(side) == 0 ? cells.nj : cells.ni; }

/// The indices of node `k`, counted from 0, of a side.
inline std::array<int, 2> index_on(const Grid& grid, Side side, int k) {
  if (axis_of(side) == 0) return {is_max(side) ? grid.ni - 1 : 0, k};
  return {k, is_max(side) ? grid.nj - 1 : 0};
}
inline Point node_on(const Grid& grid, Side side, int k) {
  const auto [i, j] = index_on(grid, side, k);
  return grid(i, j);
}

/// The range that a connection continues into. Both ranges of a pair have a segment of their own.
struct Link {
  Side side = Side::imin;
  int begin = 0;          ///< the lowest face of the other range
  bool reversed = false;  ///< our first face meets its last
  Point shift;            ///< added to a position there, gives the position here
  int block = 0;
};

struct InflowTable;

/// The faces [begin, end) of a side, counted from 0, under one condition.
struct Segment {
  Side side = Side::imin;
  int begin = 0;
  int end = 0;
  Condition condition{};
  ConditionValues values{};
  Link link{};
  std::shared_ptr<const InflowTable> table{};  ///< values that vary along it; `values` then holds their means
  double area = 0;                             ///< of the whole circle, in an axisymmetric flow
  double throat = 0;  ///< of an outlet: the least area of the same range on any grid line parallel to it
  int throat_line = 0;
  int block = 0;
  bool names_block = false;     ///< the grid has several blocks, so messages say which
  int body = -1;                ///< of a wall: the walls that touch each other share one, counted from 0
  bool is_tunnel_wall = false;  ///< it confines the flow round a closed body, and adds nothing to its forces
  bool fills_rest = false;      ///< its condition was given without a range
  bool ends_duct = false;       ///< it lies across a passage, and is no part of a boundary round an open stream

  bool shares_side_with(const Segment& other) const { return block == other.block && side == other.side; }
  /// Of a connection: the node of the other range that coincides with one of ours.
  int node_beyond(int node) const { return link.begin + (link.reversed ? end - node : node - begin); }
  int face_beyond(int face) const { return node_beyond(link.reversed ? face + 1 : face); }
  bool is_connection() const { return condition->is_connection; }
  bool has_mass_flow() const { return values.mass_flow.has_value(); }
  bool is_periodic() const { return length(link.shift) > 0; }
  bool is_open_far_field() const { return condition->is_far_field && !ends_duct; }
  bool fixes_pressure() const { return condition->fixes_pressure && !has_mass_flow(); }
};

/// All the faces of a side of a block, under the condition of `segment`.
inline Segment whole_side(std::span<const Grid> blocks, int block, Side side, Segment segment = {}) {
  segment.side = side;
  segment.begin = 0;
  segment.end = faces_along(side, blocks[block].cells());
  segment.block = block;
  segment.names_block = blocks.size() > 1;
  return segment;
}

/// The side of a segment in a message: "jmin", or "block 2 jmin".
inline std::string side_name(const Segment& segment) {
  return (segment.names_block ? "block " + std::to_string(segment.block + 1) + " " : "") +
         std::string(name_of(segment.side));
}

/// The same for the side that a connection leads to.
inline std::string side_name_beyond(Segment segment) {
  segment.block = segment.link.block;
  segment.side = segment.link.side;
  return side_name(segment);
}

/// The key that sets that side's conditions: "boundary.jmin", or "boundary.2.jmin".
inline std::string key_of(const Segment& segment) {
  return "boundary." + (segment.names_block ? std::to_string(segment.block + 1) + "." : "") +
         std::string(name_of(segment.side));
}

}  // namespace steadfast
