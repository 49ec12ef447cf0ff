#include <fmt/format.h>

#include "mesh/generate/shape.hpp"

namespace steadfast {

/// A box with its lid on top, moving in +x. Cells at the walls are half as wide as even ones.
GeneratedGrid cavity_grid(const GridRequest& request) {
  const double length = request.mesh.length.value_or(1);
  const double height = request.mesh.height.value_or(1);
  const auto [ni, nj] = request.cells;
  const Stations x = request.mesh.wall_spacing
                         ? with_first_cell(both_ends, ni, length, *request.mesh.wall_spacing, "mesh.wall-spacing")
                         : both_ends(ni, length, 0.5 * length / ni);
  return {rectangle(x, from_wall(request, both_ends, height, 0.5 * height / nj)),
          {"wall", "wall", "wall", "wall speed=1"},
          fmt::format("driven cavity, {:g} by {:g}", length, height),
          {}};
}

}  // namespace steadfast
