#include <cmath>

#include "core/error.hpp"
#include "mesh/generate/shape.hpp"

namespace steadfast {

namespace {

constexpr double radius = 0.5;

Stations heights_above_wall(const GridRequest& request, double farfield) {
  // A little below the spacing that would give all cells one shape: the wall is where inviscid flow gains entropy.
  const double inviscid = 0.85 * radius * std::log(farfield / radius) / 96;
  return from_wall(request, geometric, farfield - radius, suitable_spacing(request, inviscid));
}

}  // namespace

/// An O-grid round a cylinder of unit diameter at the origin; i runs clockwise from the rear point.
GeneratedGrid cylinder_grid(const GridRequest& request) {
  if (request.flow.is_axisymmetric())
    throw InputError(
        "a cylinder across the stream is planar; for an axisymmetric flow.geometry there is the shape sphere");
  const double farfield = request.mesh.farfield.value_or(request.viscous() ? 100 : 50);
  const Stations heights = heights_above_wall(request, farfield);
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

/// The upper half of that, from the front point to the rear, for a sphere. Its disturbance fades sooner.
GeneratedGrid sphere_grid(const GridRequest& request) {
  if (request.flow.geometry == FlowGeometry::planar)
    throw InputError("a sphere is axisymmetric; for a planar flow.geometry there is the shape cylinder");
  const double farfield = request.mesh.farfield.value_or(50);
  const Stations heights = heights_above_wall(request, farfield);
  const int around = request.cells.ni;
  Grid grid(around + 1, request.cells.nj + 1);
  for (int i = 0; i <= around; ++i) {
    const double angle = std::numbers::pi * i / around;
    const Point direction{-std::cos(angle), i == around ? 0 : std::sin(angle)};
    for (int j = 0; j < grid.nj; ++j) grid(i, j) = (radius + heights[j]) * direction;
  }
  return {std::move(grid),
          {"axis", "axis", "wall", "farfield"},
          fmt::format("sphere, grid of radius {:g}", farfield),
          {},
          true};
}

}  // namespace steadfast
