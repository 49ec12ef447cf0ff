#include "config/table.hpp"

// The options of what is made of a solution: its modes, a better design, and the files.
namespace steadfast {

void declare_output_options(OptionTable& table, Case& setup) {
  table.continue_with(Role::output);
  table.add("stability.max-omega", setup.stability.max_omega,
            "The highest angular frequency that `steadfast stability` must cover, in the free stream's speed over "
            "reference.length. The default follows from the size of the body and of its separated flow.",
            above(0));
  table.add("stability.modes", setup.stability.modes, "The most modes that are sought in each decade of frequency.",
            between(1, 30));

  OptimizeSettings& optimize = setup.optimize;
  table.add("optimize.min-cm", optimize.min_cm,
            "The least moment coefficient that a design may have, in each condition.");
  table.add("optimize.max-cm", optimize.max_cm, "The greatest moment coefficient that a design may have.");
  table.add("optimize.min-area", optimize.min_area, "The least area of a design, as a ratio to the first section's.",
            at_least(0));
  table.add("optimize.min-thickness", optimize.min_thickness,
            "The least thickness of a design at its thickest place, as a fraction of the chord.", inside(0, 1));
  table.add("optimize.max-thickness", optimize.max_thickness,
            "The greatest thickness of a design, as a fraction of the chord.", inside(0, 1));
  table.add("optimize.min-local-thickness", optimize.min_local_thickness,
            "The least thickness of a design at every x, as a ratio to the first section's there.", above(0));
  table
      .add("optimize.conditions", optimize.conditions,
           "Several flight conditions, with commas between them. Each gives any of mach=, reynolds=, lift= and "
           "weight=, and takes the rest from [flow]. The weighted mean of their drags is minimised.")
      .is_list();
  table.add("optimize.variables", optimize.variables, "The number of design variables on each side of the section.",
            between(2, 30));
  table.continue_with(Role::limit);
  table.add(
      "optimize.tolerance", optimize.tolerance,
      "The optimisation has converged when five iterations together lower the drag by less than this share of it.",
      inside(0, 1));
  table.add("optimize.max-iterations", optimize.max_iterations, "Largest number of iterations of the optimiser.",
            at_least(1));

  OutputSettings& output = setup.output;
  table.continue_with(Role::output);
  table.add("output.directory", output.directory,
            "The directory for the results. The default is results/NAME, where NAME is that of the case file, the grid "
            "or the airfoil.");
  table.add("output.grid", output.grid,
            "Write the grid to this file, in Plot3D form. An existing file is replaced, unless it is an input.");
  table.add("output.cgns", output.cgns, "Also write the grid and the solution as solution.cgns.");
  table.add("output.checkpoint-seconds", output.checkpoint_seconds,
            "Seconds of wall time between two saves of solution.h5 during a run.", above(0));
}

}  // namespace steadfast
