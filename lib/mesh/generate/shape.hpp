#pragma once

#include <string>
#include <vector>

#include "mesh/generate/generate.hpp"
#include "mesh/generate/stretching.hpp"

namespace steadfast {

/// What a generator is asked for.
struct GridRequest {
  const MeshSettings& mesh;
  const FlowSettings& flow;
  Extent cells;

  bool viscous() const { return flow.model->viscous; }
  bool has_transition() const { return flow.transition == Transition::free; }
  bool supersonic() const { return flow.fluid == Fluid::compressible && flow.mach.value_or(0) > 1; }
};

/// The wall spacing that suits the flow's model and Reynolds number, on a body of unit length with 96 cells
/// across the flow: `inviscid`, or less where there is a boundary layer. It shrinks as the cells grow in number.
double suitable_spacing(const GridRequest& request, double inviscid);

using Stretching = Stations (*)(int cells, double length, double spacing);

/// Stations along j, or for so many `cells`. The first cell is as high as `mesh.wall-spacing` says, and otherwise about
/// `spacing`.
Stations from_wall(const GridRequest& request, Stretching stretching, double length, double spacing, int cells = 0);

/// Stations whose first cell has exactly the height that the option `key` asks for.
Stations with_first_cell(Stretching stretching, int cells, double length, double height, std::string_view key);

/// Upright grid lines at `x`, each divided between `floor` and `ceiling` in the proportions of `across`.
Grid sheared_grid(const Stations& x, const std::vector<double>& floor, const std::vector<double>& ceiling,
                  const Stations& across);

Grid rectangle(const Stations& x, const Stations& y);

/// A side of `cells` faces that is a wall on the faces [begin, end), and under the condition `rest` elsewhere.
std::string wall_between(int begin, int end, int cells, std::string_view rest);

/// The condition where the free stream enters a duct.
std::string duct_inlet(const GridRequest& request);

GeneratedGrid airfoil_grid(const GridRequest& request);
GeneratedGrid blunt_body_grid(const GridRequest& request);
GeneratedGrid bump_grid(const GridRequest& request);
GeneratedGrid cascade_grid(const GridRequest& request);
GeneratedGrid half_airfoil_grid(const GridRequest& request);
GeneratedGrid cavity_grid(const GridRequest& request);
GeneratedGrid channel_grid(const GridRequest& request);
GeneratedGrid cone_grid(const GridRequest& request);
GeneratedGrid cylinder_grid(const GridRequest& request);
GeneratedGrid nozzle_grid(const GridRequest& request);
GeneratedGrid plate_grid(const GridRequest& request);
GeneratedGrid shock_reflection_grid(const GridRequest& request);
GeneratedGrid sphere_grid(const GridRequest& request);
GeneratedGrid stagnation_grid(const GridRequest& request);
GeneratedGrid step_grid(const GridRequest& request);
GeneratedGrid wedge_grid(const GridRequest& request);

}  // namespace steadfast
