#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "config/case.hpp"
#include "mesh/boundary.hpp"

namespace steadfast {

/// Coefficients summed over the walls, relative to free-stream pressure; cm is positive nose up. An axisymmetric flow
/// has only drag.
struct Forces {
  double cl = 0;
  double cd = 0;
  double cd_pressure = 0;
  double cd_viscous = 0;
  double cm = 0;
};

/// One wall face.
struct SurfacePoint {
  Side side = Side::jmin;
  int face = 0;  ///< along the side, from 0
  Point centre;
  double cp = 0;
  /// As `surface_of` gives it, positive in the direction that has the fluid on its left. `WallPaths` then makes it
  /// positive where the flow is attached.
  double cf = 0;
  double yplus = 0;
  double temperature = 1;  ///< over the free stream's
  double heat_flux = 0;    ///< into the wall, over the free stream's density times its speed cubed
  Point normal{};          ///< into the fluid
  /// Spalart's: 0 in a laminar layer and about 1 in a turbulent one. Only a model of transition gives it.
  std::optional<double> turbulence_index{};
  int block = 0;
};

/// What crosses a range of the boundary, or acts on it if it is a wall. The units are those of the conditions.
struct BoundaryReport {
  Segment segment;
  Forces forces;
  double mass_flow = 0;                    ///< outwards
  std::optional<double> total_pressure{};  ///< averaged by mass; unset where none crosses
  std::optional<double> total_temperature{};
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
