#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "config/case.hpp"
#include "discrete/functionals/functionals.hpp"
#include "mesh/boundary.hpp"

namespace steadfast {

struct WallFace {
  int block = 0;
  Side side = Side::jmin;
  int along = 0;  ///< its number on the side, from 0
  Point centre;
  Point normal;  ///< into the fluid
};

/// The wall faces, sorted by block, side and number, and the quantities that apply to this flow.
struct Surface {
  std::vector<WallFace> faces;
  std::vector<std::pair<std::string, std::vector<double>>> columns;  ///< NaN where a face has no value

  /// The column must exist.
  std::vector<double>& operator[](std::string_view name) { return column_in(columns, name); }
  const std::vector<double>& operator[](std::string_view name) const { return column_in(columns, name); }

 private:
  static auto column_in(auto& all, std::string_view name) -> decltype((all[0].second)) {
    return std::ranges::find_if(all, [&](const auto& column) { return column.first == name; })->second;
  }
};

/// What crosses a range of the boundary, or acts on it if it is a wall. The units are those of the conditions.
struct BoundaryReport {
  Segment segment;
  Forces forces;
  double mass_flow = 0;                    ///< outwards
  std::optional<double> total_pressure{};  ///< averaged by mass; unset where none crosses
  std::optional<double> total_temperature{};
  std::optional<double> heat{};  ///< into a wall that is given its temperature or its heat flux
};

/// Numbers that sum up a flow, by name.
using Integrals = std::map<std::string, double, std::less<>>;

/// Bounds on the distance of a flow's integrals from their values on an infinitely fine grid.
struct ErrorBars {
  Integrals of{};
  double of_iteration = 0;    ///< the part that a lower residual removes, for an integral of order 1
  std::string why_unknown{};  ///< if there are none

  /// NaN if it is not known.
  double operator[](std::string_view name) const { return of.contains(name) ? of.find(name)->second : NAN; }
};

/// A rectangle of cells: the first, counted from 0, and the counts.
struct Box {
  int i0 = 0;
  int j0 = 0;
  int ni = 0;
  int nj = 0;
  int size() const { return ni * nj; }
};

/// A rectangle of cells of one block.
struct FieldPart {
  int block = 0;
  Box box;
  Grid nodes;  ///< the corners of its cells
};

/// One rank's part of the flow. The variables are u, v and pressure; density, temperature and mach in compressible
/// flow; in turbulent flow the model's own, and eddy_viscosity over the free stream's laminar one. Compressible
/// variables are scaled by the free stream's density, speed of sound and temperature, so its pressure is 1/1.4.
struct FlowField {
  std::vector<Extent> blocks;  ///< the cells of each block of the whole grid
  std::vector<FieldPart> parts;
  using Arrays =
      std::map<std::string, std::vector<double>, std::less<>>;  ///< a value per cell, part by part, i fastest
  Arrays variables;
  /// A run of second order in time needs its last step to go on: that step's size, and each unknown's rate of change.
  double last_step = 0;
  Arrays rates{};
};

}  // namespace steadfast
