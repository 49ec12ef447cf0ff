// The shapes whose grid is a plain rectangle with a wall at its foot.
#include <cmath>

#include "core/bisect.hpp"
#include "core/error.hpp"
#include "mesh/generate/shape.hpp"

namespace steadfast {
namespace {

constexpr double heat_ratio = 1.4;

/// The flow behind an oblique shock (NACA Report 1135). Pressure and temperature are ratios across it.
struct ShockedFlow {
  double deflection;
  double mach;
  double pressure;
  double temperature;
};

ShockedFlow behind_shock(double mach, double angle) {
  const double normal_squared = std::pow(mach * std::sin(angle), 2);
  const double pressure = 1 + 2 * heat_ratio / (heat_ratio + 1) * (normal_squared - 1);
  const double density = (heat_ratio + 1) * normal_squared / ((heat_ratio - 1) * normal_squared + 2);
  const double temperature = pressure / density;
  const double angle_behind = std::atan(std::tan(angle) / density);
  const double speed = mach * std::cos(angle) / std::cos(angle_behind);
  return {angle - angle_behind, speed / std::sqrt(temperature), pressure, temperature};
}

/// The pressure ratio of the weak shock that turns the flow back along the wall.
double reflected_pressure(const ShockedFlow& incident) {
  if (incident.mach > 1) {
    const double weakest = std::asin(1 / incident.mach);
    const double sonic =
        bisect(weakest, 90 * degree, [&](double angle) { return 1 - behind_shock(incident.mach, angle).mach; });
    const auto excess = [&](double angle) {
      return behind_shock(incident.mach, angle).deflection - incident.deflection;
    };
    if (excess(sonic) > 0) return behind_shock(incident.mach, bisect(weakest, sonic, excess)).pressure;
  }
  throw InputError("mesh.angle: this shock is too steep to reflect regularly at this Mach number");
}

}  // namespace

/// A box with its lid on top, moving in +x. Cells at the walls are half as wide as even ones.
GeneratedGrid cavity_grid(const GridRequest& request) {
  const double length = request.mesh.length.value_or(1);
  const double height = request.mesh.height.value_or(1);
  const auto [ni, nj] = request.cells;
  const Stations x = from_wall(request, both_ends, length, 0.5 * length / ni, ni);
  return {rectangle(x, from_wall(request, both_ends, height, 0.5 * height / nj)),
          {"wall", "wall", "wall", "wall speed=1"},
          fmt::format("driven cavity, {:g} by {:g}", length, height)};
}

/// The box of Hiemenz's flow onto a wall, with the stagnation point at the origin.
GeneratedGrid stagnation_grid(const GridRequest& request) {
  const double length = request.mesh.length.value_or(2);
  const double height = request.mesh.height.value_or(1);
  Stations x = uniform(request.cells.ni, length);
  for (double& station : x) station -= length / 2;
  return {rectangle(x, from_wall(request, one_end, height, suitable_spacing(request, height / 96))),
          {"outflow profile=hiemenz", "outflow profile=hiemenz", "wall", "inflow profile=hiemenz"},
          fmt::format("stagnation-flow box, {:g} by {:g}", length, height)};
}

/// A flat plate from x = 0, behind a stretch of symmetry line. The defaults are the box of NASA's turbulent plate.
GeneratedGrid plate_grid(const GridRequest& request) {
  const double length = request.mesh.length.value_or(2);
  const double height = request.mesh.height.value_or(1);
  const int cells = request.cells.ni;
  const int ahead = share_of(cells, 3.0 / 17);
  const double edge_spacing = 0.2 * length / cells;
  const Stations x = joined(leading_to_zero(geometric(ahead, length / 6, edge_spacing)),
                            geometric(cells - ahead, length, edge_spacing));
  return {.grid = rectangle(x, from_wall(request, geometric, height, suitable_spacing(request, 0.004))),
          .boundary = {duct_inlet(request), "outflow", wall_between(ahead, cells, cells, "symmetry"), "farfield"},
          .description = fmt::format("flat plate of length {:g}", length),
          .reference_length = length};
}

/// A flat plate from x = 0, struck at x = 1 by an oblique shock that enters at the upper left corner.
GeneratedGrid shock_reflection_grid(const GridRequest& request) {
  const double length = request.mesh.length.value_or(1.6);
  const double angle = request.mesh.angle.value_or(32.6);
  const double mach = request.flow.mach.value_or(0);
  if (!request.supersonic()) throw InputError("the shock-reflection grid needs a flow.mach above 1");
  if (mach * std::sin(angle * degree) <= 1) {
    throw InputError("mesh.angle: at Mach {:g} a shock is steeper than {:.2f} degrees, not {:g}", mach,
                     std::asin(1 / mach) / degree, angle);
  }
  if (length <= 1) throw InputError("mesh.length: {:g} ends the plate before the shock strikes it at x = 1", length);
  const ShockedFlow above = behind_shock(mach, angle * degree);

  const int cells = request.cells.ni;
  const int ahead = share_of(cells, 0.1);
  const double lead = length / 9;
  const Stations plate = uniform(cells - ahead, length);
  const Stations x = joined(leading_to_zero(geometric(ahead, lead, plate[1])), plate);
  const double height = (1 + lead) * std::tan(angle * degree);
  return {rectangle(x, from_wall(request, one_end, height, 2 * suitable_spacing(request, height / 96))),
          {"state", fmt::format("outflow pressure={:.12g}", above.pressure * reflected_pressure(above)),
           wall_between(ahead, cells, cells, "symmetry"),
           fmt::format("state mach={:.12g} angle={:.12g} pressure={:.12g} temperature={:.12g}", above.mach,
                       -above.deflection / degree, above.pressure, above.temperature)},
          fmt::format("shock at {:g} degrees on a flat plate of length {:g}", angle, length)};
}

}  // namespace steadfast
