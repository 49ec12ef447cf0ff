#include <algorithm>

#include "core/error.hpp"
#include "mesh/generate/airfoil/h_grid.hpp"
#include "mesh/generate/shape.hpp"

namespace steadfast {

/// An H-grid over the upper half of a symmetric section. The defaults are the box of Riggins (1988).
GeneratedGrid half_airfoil_grid(const GridRequest& request) {
  const MeshSettings& mesh = request.mesh;
  const AirfoilSection section =
      load_section("mesh.section", mesh.section.empty() ? "naca0012" : mesh.section, edge_for(mesh, request.flow));
  if (!section.symmetric()) throw InputError("mesh.section: {} is not symmetric, so it has no half", section.name());
  const double length = mesh.length.value_or(7);
  const double height = mesh.height.value_or(8);
  if (length <= 1) throw InputError("mesh.length: {:g} leaves no room for the section, whose chord is 1", length);

  const int cells = request.cells.ni;
  SlicedSection half = sliced(section, 0, (length - 1) / 2, cells);
  std::fill_n(half.upper.begin(), half.nose + 1, 0.0);
  if (std::ranges::max(half.upper) >= height) throw InputError("mesh.height: {:g} is lower than the section", height);
  const Stations across = from_wall(request, geometric, height, suitable_spacing(request, 0.002));
  return {sheared_grid(half.x, half.upper, std::vector(cells + 1, height), across),
          {duct_inlet(request), "outflow", wall_between(half.nose, half.tail, cells, "symmetry"), "farfield"},
          fmt::format("upper half of {}, H-grid", section.name()),
          section.notes(),
          false,
          section.warnings()};
}

}  // namespace steadfast
