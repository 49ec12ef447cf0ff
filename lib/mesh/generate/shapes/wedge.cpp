#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "mesh/generate/shape.hpp"

namespace steadfast {

/// A channel whose floor turns up at x = 0 into a ramp that runs to the outlet.
GeneratedGrid wedge_grid(const GridRequest& request) {
  const double length = request.mesh.length.value_or(1);
  const double height = request.mesh.height.value_or(1);
  const double angle = request.mesh.angle.value_or(10);
  const double slope = std::tan(angle * degree);
  if (slope * length >= height) {
    throw InputError("mesh.angle: a ramp of {:g} degrees and length {:g} closes a channel of height {:g}", angle,
                     length, height);
  }
  const int ahead = share_of(request.cells.ni, 0.25);
  const int on_ramp = request.cells.ni - ahead;
  const Stations x = joined(leading_to_zero(geometric(ahead, length / 3, length / on_ramp)), uniform(on_ramp, length));
  std::vector<double> floor;
  for (const double station : x) floor.push_back(slope * std::max(station, 0.0));
  const Stations across = from_wall(request, one_end, height, suitable_spacing(request, height / 96));
  return {sheared_grid(x, floor, std::vector(x.size(), height), across),
          {duct_inlet(request), "outflow", "wall", "slip-wall"},
          fmt::format("ramp of {:g} degrees in a channel", angle),
          {}};
}

}  // namespace steadfast
