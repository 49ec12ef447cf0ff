#include "config/table.hpp"

namespace steadfast {

void declare_mesh_options(OptionTable& table, Case& setup) {
  MeshSettings& mesh = setup.mesh;
  const auto generated = [&] { return mesh.file.empty(); };

  table.add("mesh.file", mesh.file, "A grid file: Plot3D or CGNS.").one_of("grid");
  table
      .add("mesh.airfoil", mesh.airfoil,
           "A NACA section such as naca2412, or a coordinate file; the grid is generated.")
      .one_of("grid")
      .may_be_path();
  table.add("mesh.shape", mesh.shape, "A generated grid: cavity, channel, bump, plate, cylinder, cascade, ...")
      .one_of("grid");
  table.add("mesh.size", mesh.size, "Nodes of a generated grid.").needs("a generated grid", generated);
  table.add("mesh.map", mesh.map, "A neutral map file giving the boundary conditions.");
}

}  // namespace steadfast
