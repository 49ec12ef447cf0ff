#pragma once

#include <array>
#include <memory>
#include <optional>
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
inline bool is_max(Side side) { return static_cast<int>(side) % 2 == 1; }
inline int faces_along(Side side, Extent cells) { return axis_of(side) == 0 ? cells.nj : cells.ni; }

/// Node `k`, counted from 0, of a side.
inline Point node_on(const Grid& grid, Side side, int k) {
  return axis_of(side) == 0 ? grid(is_max(side) ? grid.ni - 1 : 0, k) : grid(k, is_max(side) ? grid.nj - 1 : 0);
}

/// The range that a connection continues into. Both ranges of a pair have a segment of their own.
struct Link {
  Side side = Side::imin;
  int begin = 0;          ///< the lowest face of the other range
  bool reversed = false;  ///< our first face meets its last
  Point shift;            ///< added to a position there, gives the position here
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

  bool is_connection() const { return condition->is_connection; }
  bool has_mass_flow() const { return values.mass_flow.has_value(); }
  bool fixes_pressure() const { return condition->fixes_pressure && !has_mass_flow(); }
};

}  // namespace steadfast
