#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "mesh/generate/shape.hpp"

namespace steadfast {

/// A circular arc from x = 0 to 1 in the middle of a channel's floor. The defaults are the GAMM channel's.
GeneratedGrid bump_grid(const GridRequest& request) {
  const double length = request.mesh.length.value_or(5);
  const double height = request.mesh.height.value_or(2.073);
  const double thickness = request.mesh.thickness.value_or(0.042);
  if (length <= 1) throw InputError("mesh.length: {:g} leaves no room for the bump, whose chord is 1", length);
  if (thickness >= std::min(0.5, height)) {
    throw InputError("mesh.thickness: {:g} must be below half the chord and below the channel's height", thickness);
  }

  const double reach = (length - 1) / 2;
  const int beside = share_of(request.cells.ni, std::min(0.25, reach / length));
  const int on_arc = request.cells.ni - 2 * beside;
  const double corner_spacing = 0.7 / on_arc;
  const Stations outward = geometric(beside, reach, corner_spacing);
  const Stations x = joined(joined(leading_to_zero(outward), both_ends(on_arc, 1, corner_spacing)), outward);

  std::vector<double> floor(x.size(), 0.0);
  const double curvature = 2 * thickness / (0.25 + thickness * thickness);
  for (int i = beside + 1; i < beside + on_arc; ++i) {
    const double offset = x[i] - 0.5;
    floor[i] = thickness - curvature * offset * offset / (1 + std::sqrt(1 - std::pow(curvature * offset, 2)));
  }
  const Stations across = from_wall(request, one_end, height, suitable_spacing(request, 0.005));
  return {sheared_grid(x, floor, std::vector(x.size(), height), across),
          {duct_inlet(request), "outflow", "wall", "slip-wall"},
          fmt::format("{:g}% circular arc in a channel, {:g} by {:g}", 100 * thickness, length, height),
          {}};
}

}  // namespace steadfast
