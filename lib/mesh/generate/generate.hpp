#pragma once

#include <array>
#include <string>
#include <vector>

#include "config/case.hpp"
#include "mesh/read/block.hpp"

namespace steadfast {

struct GeneratedGrid {
  Grid grid;
  std::array<std::string, 4> boundary;  ///< default conditions as a case file words them; seams and cuts left out
  std::string description;
  std::vector<std::string> notes{};
  bool is_axisymmetric = false;  ///< the shape is a body of revolution
  std::vector<std::string> warnings{};
  std::vector<Block> more_blocks{};
  std::optional<double> reference_length{};  ///< unset: the walls are measured, as on a grid from a file
};

/// The values of `mesh.shape`.
std::vector<std::string> shape_names();

/// The grid that `mesh.airfoil` or `mesh.shape` asks for, clustered for the flow's model and Reynolds number.
GeneratedGrid generate_grid(const MeshSettings& mesh, const FlowSettings& flow, const SizeCheck& admit = admit_any);

}  // namespace steadfast
