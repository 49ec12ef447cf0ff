#include <cmath>

#include "core/error.hpp"
#include "mesh/generate/shape.hpp"

namespace steadfast {

/// An O-grid round a cylinder of unit diameter at the origin; i runs clockwise from the rear point.
GeneratedGrid cylinder_grid(const GridRequest& request) {
  constexpr double radius = 0.5;
  const double farfield = request.mesh.farfield.value_or(request.viscous() ? 100 : 50);
  if (farfield <= radius) throw InputError("mesh.farfield: a radius of {:g} lies inside the cylinder", farfield);
  // A little below the spacing that would give all cells one shape: the wall is where inviscid flow gains entropy.
  const double inviscid = 0.85 * radius * std::log(farfield / radius) / 96;
  const Stations heights = from_wall(request, geometric, farfield - radius, suitable_spacing(request, inviscid));

  const int around = request.cells.ni;
  Grid grid(around + 1, request.cells.nj + 1);
  for (int i = 0; 2 * i <= around; ++i) {
    const double angle = 2 * std::numbers::pi * i / around;
    const Point direction{std::cos(angle), 2 * i == around ? 0 : std::sin(angle)};
    for (int j = 0; j < grid.nj; ++j) {
      const Point above = (radius + heights[j]) * direction;
      grid(around - i, j) = above;
      grid(i, j) = {above.x, 0 - above.y};
    }
  }
  return {std::move(grid), {"", "", "wall", "farfield"}, fmt::format("cylinder, O-grid of radius {:g}", farfield), {}};
}

}  // namespace steadfast
