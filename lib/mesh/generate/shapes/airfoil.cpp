#include "core/error.hpp"
#include "mesh/generate/airfoil/airfoil_grid.hpp"

namespace steadfast {
namespace {

/// Removes the round-off by which the two halves of a symmetric section's grid differ.
void make_symmetric(Grid& grid) {
  for (int j = 0; j < grid.nj; ++j) {
    for (int i = 0, opposite = grid.ni - 1; i <= opposite; ++i, --opposite) {
      const Point above{0.5 * (grid(opposite, j).x + grid(i, j).x), 0.5 * (grid(opposite, j).y - grid(i, j).y)};
      grid(i, j) = {above.x, 0 - above.y};
      grid(opposite, j) = above;
    }
  }
}

AirfoilSection section_of(const MeshSettings& mesh, const FlowSettings& flow) {
  if (mesh.flap_angle && !mesh.flap) throw InputError("mesh.flap-angle needs mesh.flap, the x/c of the flap's hinge");
  const AirfoilSection section =
      load_section("mesh.airfoil", mesh.airfoil, edge_for(mesh, flow), mesh.airfoil_points.get());
  return mesh.flap ? section.with_flap(*mesh.flap, mesh.flap_angle.value_or(0)) : section;
}

}  // namespace

GeneratedGrid airfoil_grid(const GridRequest& request) {
  const AirfoilSection section = section_of(request.mesh, request.flow);
  const Topology topology = request.mesh.topology.value_or(request.viscous() ? Topology::c : Topology::o);
  const double farfield = request.mesh.farfield.value_or(200);

  GeneratedGrid generated;
  if (topology == Topology::o) {
    generated.grid = airfoil_o_grid(request, section, farfield);
    generated.boundary = {"", "", "wall", "farfield"};
  } else {
    const int wake = share_of(request.cells.ni, request.has_transition() ? 1.0 / 8 : 3.0 / 16);
    generated.grid = airfoil_c_grid(request, section, farfield, wake);
    generated.boundary = {"farfield", "farfield", fmt::format("wall {}:{}", wake + 1, request.cells.ni - wake + 1),
                          "farfield"};
  }
  if (section.symmetric()) make_symmetric(generated.grid);
  generated.description = fmt::format("{}, {}-grid", section.name(), topology == Topology::o ? 'O' : 'C');
  generated.notes = section.notes();
  generated.warnings = section.warnings();
  if (request.mesh.flap) generated.reference_length = 1;  // the chord before the flap was turned
  return generated;
}

}  // namespace steadfast
