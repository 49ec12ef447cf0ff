#include "config/table.hpp"

namespace steadfast {

void declare_mesh_options(OptionTable& table, Case& setup) {
  MeshSettings& mesh = setup.mesh;
  table.continue_with(Role::answer);
  const auto generated = [&] { return mesh.file.empty(); };

  table.add("mesh.file", mesh.file, "A grid file in Plot3D or CGNS form, which may be gzipped.").one_of("grid");
  table
      .add("mesh.airfoil", mesh.airfoil,
           "Generate a grid round this airfoil: a NACA section such as naca2412, or a file of coordinates.")
      .one_of("grid")
      .may_be_path();
  table
      .add("mesh.shape", mesh.shape,
           "Generate the grid of a standard shape: blunt-body, bump, cascade, cavity, channel, cone, cylinder, "
           "half-airfoil, nozzle, plate, shock-reflection, sphere, stagnation, step or wedge.")
      .one_of("grid")
      .is_word();
  table.add("mesh.size", mesh.size, "The number of nodes of a generated grid, along i and along j.")
      .needs("a generated grid", generated);
  table.add("mesh.map", mesh.map, "A neutral map file (.nmf) that gives the boundary conditions of the grid.");

  table
      .add("mesh.merge", mesh.merge,
           "Join the blocks of a grid file into one, if they make a rectangle with no wall between them.")
      .needs("mesh.file", [&] { return !mesh.file.empty(); });
  const auto parameter = [&](const char* key, auto& value, const char* help, const auto&... accepted) -> Option& {
    return table.add(key, value, help, accepted...).needs("a generated grid", generated);
  };
  const Range lengths = between(1e-3, 1e5);
  parameter("mesh.topology", mesh.topology,
            "Whether an airfoil gets an O-grid or a C-grid. The default is o for inviscid flow, and otherwise c.",
            Choices<Topology>{{"o", Topology::o}, {"c", Topology::c}});
  parameter("mesh.trailing-edge", mesh.trailing_edge, "What is done with an airfoil whose trailing edge is open.",
            Choices<TrailingEdge>{
                {"auto", TrailingEdge::automatic, "keep the base in viscous flow, and close it in inviscid flow"},
                {"closed", TrailingEdge::closed, "thin the rear of the section until its edge is sharp"},
                {"blunt", TrailingEdge::blunt, "keep the base, and mesh it as part of the wall"}});
  parameter("mesh.flap", mesh.flap, "Give the airfoil a plain flap, hinged at this x/c midway between its two sides.",
            between(0.2, 0.98))
      .needs("mesh.flap-angle on a generated airfoil", [&] { return mesh.file.empty() && mesh.flap_angle; });
  parameter("mesh.flap-angle", mesh.flap_angle, "The deflection of the flap in degrees, positive downwards.",
            between(-60, 60));
  parameter("mesh.farfield", mesh.farfield,
            "The distance of the far field from an airfoil, in chords, or its radius round a cylinder or a sphere, in "
            "diameters.",
            between(1, 1e5));
  parameter("mesh.wall-spacing", mesh.wall_spacing,
            "The height of the cells at walls. The default suits the model, the Reynolds number and the grid's size.",
            above(0));
  parameter("mesh.length", mesh.length, "The length of a shape's box, plate or ramp.", lengths);
  parameter("mesh.height", mesh.height, "The height of a shape's box.", lengths);
  parameter("mesh.thickness", mesh.thickness, "The height of the bump, as a fraction of its chord.", at_least(0));
  parameter("mesh.angle", mesh.angle,
            "The angle of the wedge, the half angle of the cone, or the shock angle of shock-reflection, in degrees.",
            inside(-80, 80));
  parameter("mesh.aspect-ratio", mesh.aspect_ratio, "The length of the channel's wall cells over their height.",
            above(0));
  parameter("mesh.area-ratio", mesh.area_ratio, "The area of the nozzle's exit over that of its throat.",
            between(1, 1000));
  parameter("mesh.section", mesh.section,
            "The blade of cascade, or the section of half-airfoil, named as in mesh.airfoil. The default is naca0012.")
      .may_be_path();
  parameter("mesh.pitch", mesh.pitch, "The distance along y between the cascade's blades, in chords.", lengths);
  parameter("mesh.stagger", mesh.stagger,
            "The angle of the cascade's blades, in degrees anticlockwise from the x axis.", between(-70, 70));
}

}  // namespace steadfast
