#include <algorithm>

#include "core/error.hpp"
#include "mesh/generate/shape.hpp"

namespace steadfast {

/// A step of unit height at x = 0, in two blocks: the inlet channel above it, and the wider channel behind it, which
/// `mesh.size` describes. A turbulent layer needs a long inlet to grow in, and gets that of Driver and Seegmiller's
/// tunnel. In axisymmetric flow the step is the base of a body of unit radius.
GeneratedGrid step_grid(const GridRequest& request) {
  const bool is_turbulent = request.flow.model->turbulent();
  const double length = request.mesh.length.value_or(50);
  const double height = request.mesh.height.value_or(9);
  const double inlet = is_turbulent ? 110 : 5;
  if (height <= 1) throw InputError("mesh.height: the channel must be higher than the step, which is 1 high");

  const auto [ni, nj] = request.cells;
  const int below = share_of(nj, 3.0 / 7);
  const int ahead = share_of(ni, 0.4);
  const double widest = std::min(1.0 / below, (height - 1) / (nj - below));
  const double wall = request.mesh.wall_spacing.value_or(std::min(suitable_spacing(request, 0.02), widest));
  const auto between_walls = [&](int cells, double width) {
    return request.mesh.wall_spacing ? with_first_cell(both_ends, cells, width, wall, "mesh.wall-spacing")
                                     : both_ends(cells, width, wall);
  };
  const Stations upper = between_walls(nj - below, height - 1);
  const Stations across = joined(between_walls(below, 1), upper);
  // The layer on the step's face is slow, so its cells need not be as thin.
  const double corner = std::min({std::max(wall, 0.5 / ni), length / ni, inlet / ahead});

  Grid entry = rectangle(leading_to_zero(two_sided(ahead, inlet, corner, inlet / ahead)), upper);
  for (int j = 0; j < entry.nj; ++j) {
    for (int i = 0; i < entry.ni; ++i) entry(i, j).y = across[below + j];
  }
  const Grid behind = rectangle(one_end(ni, length, corner), across);
  return {.grid = entry,
          .boundary = {metered_inlet(request), "", "wall", "wall"},
          .description = fmt::format("backward step, in a channel {:g} high and {:g} long", height, length),
          .notes = {},
          .more_blocks = {{behind,
                           {fmt::format("wall 1:{}", below + 1), "outflow",
                            request.flow.is_axisymmetric() ? "axis" : "wall", "wall"}}}};
}

}  // namespace steadfast
