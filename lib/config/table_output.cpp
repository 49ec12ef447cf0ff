#include "config/table.hpp"

namespace steadfast {

void declare_output_options(OptionTable& table, Case& setup) {
  OutputSettings& output = setup.output;
  table.add("output.directory", output.directory, "Where results go. The default is results/ and the case's name.");
  table.add("output.grid", output.grid, "Write the grid to this Plot3D file.");
  table.add("output.cgns", output.cgns, "Write the solution as solution.cgns too.");
  table.add("output.checkpoint-seconds", output.checkpoint_seconds, "Wall time between saves of solution.h5.",
            above(0));
}

}  // namespace steadfast
