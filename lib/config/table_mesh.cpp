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
  table
      .add("mesh.shape", mesh.shape,
           "A generated grid: blunt-body, bump, cascade, cavity, channel, cone, cylinder, half-airfoil, nozzle, plate, "
           "shock-reflection, sphere, stagnation or wedge.")
      .one_of("grid")
      .is_word();
  table.add("mesh.size", mesh.size, "Nodes of a generated grid.").needs("a generated grid", generated);
  table.add("mesh.map", mesh.map, "A neutral map file giving the boundary conditions.");

  const auto parameter = [&](const char* key, auto& value, const char* help, const auto&... accepted) -> Option& {
    return table.add(key, value, help, accepted...).needs("a generated grid", generated);
  };
  const Range lengths = between(1e-3, 1e5);
  parameter("mesh.topology", mesh.topology, "Of an airfoil's grid; by default o for euler, else c.",
            Choices<Topology>{{"o", Topology::o}, {"c", Topology::c}});
  parameter("mesh.farfield", mesh.farfield,
            "Distance of the far field from an airfoil, or its radius round a cylinder or a sphere.", between(1, 1e5));
  parameter("mesh.wall-spacing", mesh.wall_spacing,
            "Height of the cells at walls; by default it suits the model, the Reynolds number and the size.", above(0));
  parameter("mesh.length", mesh.length, "Length of a shape's box, plate or ramp.", lengths);
  parameter("mesh.height", mesh.height, "Height of a shape's box.", lengths);
  parameter("mesh.thickness", mesh.thickness, "Of the bump, in chords.", at_least(0));
  parameter("mesh.angle", mesh.angle, "Of the wedge, the cone, or the shock of shock-reflection, in degrees.",
            inside(-80, 80));
  parameter("mesh.aspect-ratio", mesh.aspect_ratio, "Length over height of the channel's wall cells.", above(0));
  parameter("mesh.area-ratio", mesh.area_ratio, "Of the nozzle's exit to its throat.", between(1, 1000));
  parameter("mesh.section", mesh.section,
            "The section of cascade and half-airfoil, as for mesh.airfoil; by default naca0012.")
      .may_be_path();
  parameter("mesh.pitch", mesh.pitch, "Distance along y between the cascade's blades, in chords.", lengths);
  parameter("mesh.stagger", mesh.stagger, "Angle of the cascade's blades, in degrees anticlockwise from the x axis.",
            between(-70, 70));
}

}  // namespace steadfast
