#include "core/error.hpp"
#include "mesh/generate/shape.hpp"

namespace steadfast {

/// A straight channel of unit height, even along its length and clustered at both walls. In axisymmetric flow it
/// is a pipe of unit diameter.
GeneratedGrid channel_grid(const GridRequest& request) {
  const MeshSettings& mesh = request.mesh;
  if (mesh.aspect_ratio && mesh.wall_spacing) {
    throw InputError("mesh.aspect-ratio and mesh.wall-spacing both set the height of the wall cells; give one");
  }
  const double length = mesh.length.value_or(5);
  const auto [ni, nj] = request.cells;
  if (request.flow.is_axisymmetric()) {
    MeshSettings spaced = mesh;
    if (mesh.aspect_ratio) spaced.wall_spacing = length / ni / *mesh.aspect_ratio;
    return {rectangle(uniform(ni, length),
                      towards_wall({spaced, request.flow, request.cells}, 0.5, suitable_spacing(request, 0.01))),
            {metered_inlet(request), "outflow", "axis", "wall"},
            fmt::format("pipe, {:g} long and 1 across", length),
            {}};
  }
  const Stations y = mesh.aspect_ratio
                         ? with_first_cell(both_ends, nj, 1, length / ni / *mesh.aspect_ratio, "mesh.aspect-ratio")
                         : from_wall(request, both_ends, 1, 2 * suitable_spacing(request, 0.01));
  return {rectangle(uniform(ni, length), y),
          {metered_inlet(request), "outflow", "wall", "wall"},
          fmt::format("channel, {:g} by 1", length),
          {}};
}

}  // namespace steadfast
