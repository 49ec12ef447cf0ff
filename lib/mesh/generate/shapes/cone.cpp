#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "mesh/generate/shape.hpp"

namespace steadfast {

/// A sharp cone with its tip at the origin, in an open stream. The outer boundary flares to stay clear of the shock,
/// and the cells are smallest at the tip, where the layer behind the shock is thinnest.
GeneratedGrid cone_grid(const GridRequest& request) {
  if (request.flow.geometry == FlowGeometry::planar)
    throw InputError("a cone is axisymmetric; for a planar flow.geometry there is the shape wedge");
  const double length = request.mesh.length.value_or(1);
  const double angle = request.mesh.angle.value_or(10);
  if (angle <= 0) throw InputError("mesh.angle: a cone's half angle must be positive, not {:g}", angle);
  const double slope = std::tan(angle * degree);
  const double mach = request.supersonic() ? request.flow.mach.value_or(1) : 0;
  // An attached shock leans less than the Mach angle and the cone's own together.
  const double mach_angle = request.supersonic() ? std::asin(1 / mach) : 90 * degree;
  const double flare = std::max(std::tan(std::min(mach_angle + angle * degree, 70 * degree)), 1.5 * slope);
  const bool is_compact = mach >= 1.2;  // below that, the cone is felt far upstream
  std::vector<std::string> notes;
  // This bound is 2 to 11 degrees short of detachment.
  if (mach > 1 && angle > 55 * std::sqrt(1 - 1 / mach) - 5)
    notes.emplace_back("the shock of so blunt a cone may detach, and without a shoulder it then has no place to stand");
  const double height = request.mesh.height.value_or(is_compact ? 1.1 * flare * length : (10 + slope) * length);
  if (height <= slope * length)
    throw InputError("mesh.height: {:g} lies inside the cone, whose base has the radius {:g}", height, slope * length);

  const int ahead = share_of(request.cells.ni, is_compact ? 0.125 : 0.375);
  const int on_cone = request.cells.ni - ahead;
  const double tip_spacing = 0.1 * length / on_cone;
  const Stations x = joined(leading_to_zero(geometric(ahead, is_compact ? length / 20 : 10 * length, tip_spacing)),
                            one_end(on_cone, length, tip_spacing));
  const double at_tip = (is_compact ? 0.05 : 1) * (height - slope * length);
  std::vector<double> floor;
  std::vector<double> ceiling;
  for (const double station : x) {
    floor.push_back(slope * std::max(station, 0.0));
    ceiling.push_back(std::lerp(at_tip, height, std::max(station, 0.0) / length));
  }
  const double depth = height - slope * length;
  return {sheared_grid(
              x, floor, ceiling,
              from_wall(request, one_end, depth, suitable_spacing(request, 0.3 * (is_compact ? depth : length) / 96))),
          {"farfield", "outflow", wall_between(ahead, request.cells.ni, request.cells.ni, "axis"), "farfield"},
          fmt::format("cone of {:g} degrees", angle),
          notes,
          true};
}

}  // namespace steadfast
