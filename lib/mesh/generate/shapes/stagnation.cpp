#include <fmt/format.h>

#include "mesh/generate/shape.hpp"

namespace steadfast {

/// The box of Hiemenz's flow onto a wall, with the stagnation point at the origin.
GeneratedGrid stagnation_grid(const GridRequest& request) {
  const double length = request.mesh.length.value_or(2);
  const double height = request.mesh.height.value_or(1);
  Stations x = uniform(request.cells.ni, length);
  for (double& station : x) station -= length / 2;
  return {rectangle(x, from_wall(request, one_end, height, suitable_spacing(request, height / 96))),
          {"outflow profile=hiemenz", "outflow profile=hiemenz", "wall", "inflow profile=hiemenz"},
          fmt::format("stagnation-flow box, {:g} by {:g}", length, height),
          {}};
}

}  // namespace steadfast
