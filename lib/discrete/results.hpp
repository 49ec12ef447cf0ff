#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "mesh/boundary.hpp"

namespace steadfast {

/// Coefficients summed over the walls, relative to free-stream pressure; cm is positive nose up.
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
  double cf = 0;  ///< positive where the wall is pulled downstream
  double yplus = 0;
};

/// A rectangle of cells: the first, counted from 0, and the counts.
struct Box {
  int i0 = 0;
  int j0 = 0;
  int ni = 0;
  int nj = 0;
  int size() const { return ni * nj; }
};

/// One rank's part of the flow. The variables are u, v and pressure; density, temperature and mach in compressible
/// flow; in turbulent flow the model's own, and eddy_viscosity over the free stream's laminar one. Compressible
/// variables are scaled by the free stream's density, speed of sound and temperature, so its pressure is 1/1.4.
struct FlowField {
  Extent cells;  ///< of the whole grid
  Box box;
  Grid nodes;                                                         ///< the corners of the box's cells
  std::map<std::string, std::vector<double>, std::less<>> variables;  ///< a value per cell of the box, i fastest
};

}  // namespace steadfast
