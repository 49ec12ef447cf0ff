#include <fmt/format.h>

#include "mesh/generate/shape.hpp"

namespace steadfast {

/// A flat plate from x = 0, behind a stretch of symmetry line. The defaults are the box of NASA's turbulent plate.
GeneratedGrid plate_grid(const GridRequest& request) {
  const double length = request.mesh.length.value_or(2);
  const double height = request.mesh.height.value_or(1);
  const int cells = request.cells.ni;
  const int ahead = share_of(cells, 3.0 / 17);
  const double edge_spacing = 0.2 * length / cells;
  const Stations x = joined(leading_to_zero(geometric(ahead, length / 6, edge_spacing)),
                            geometric(cells - ahead, length, edge_spacing));
  return {.grid = rectangle(x, from_wall(request, geometric, height, suitable_spacing(request, 0.004))),
          .boundary = {duct_inlet(request), "outflow", wall_between(ahead, cells, cells, "symmetry"), "farfield"},
          .description = fmt::format("flat plate of length {:g}", length),
          .notes = {},
          .reference_length = length};
}

}  // namespace steadfast
