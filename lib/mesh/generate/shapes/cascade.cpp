#include "core/error.hpp"
#include "mesh/generate/airfoil/h_grid.hpp"
#include "mesh/generate/shape.hpp"

namespace steadfast {

/// An H-grid in the passage from the upper side of one blade to the lower side of the next.
GeneratedGrid cascade_grid(const GridRequest& request) {
  const MeshSettings& mesh = request.mesh;
  const AirfoilSection section =
      load_section("mesh.section", mesh.section.empty() ? "naca0012" : mesh.section, edge_for(mesh, request.flow));
  const double pitch = mesh.pitch.value_or(1);
  const double stagger = mesh.stagger.value_or(0);
  const double length = mesh.length.value_or(3);
  if (length <= 1) throw InputError("mesh.length: {:g} leaves no room for the blade, whose chord is 1", length);

  const int cells = request.cells.ni;
  const SlicedSection blade = sliced(section, stagger * degree, (length - 1) / 2 * std::cos(stagger * degree), cells);
  std::vector<double> next_blade = blade.lower;
  for (int i = 0; i <= cells; ++i) {
    next_blade[i] += pitch;
    if (next_blade[i] <= blade.upper[i]) throw InputError("mesh.pitch: blades {:g} apart overlap", pitch);
  }
  const Stations across = from_wall(request, both_ends, pitch, 2 * suitable_spacing(request, 0.002));
  const std::string side = wall_between(blade.nose, blade.tail, cells, "periodic");
  return {sheared_grid(blade.x, blade.upper, next_blade, across),
          {"inflow", "outflow", side, side},
          fmt::format("cascade of {}, pitch {:g}, stagger {:g} degrees", section.name(), pitch, stagger),
          section.notes(),
          false,
          section.warnings()};
}

}  // namespace steadfast
