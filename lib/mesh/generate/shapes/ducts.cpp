// The shapes of internal flows.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/error.hpp"
#include "mesh/generate/shape.hpp"

namespace steadfast {
namespace {

/// Stations from a centre line out to a wall at `height`, clustered at the wall as `from_wall` does.
Stations towards_wall(const GridRequest& request, double height, double spacing) {
  Stations stations = leading_to_zero(from_wall(request, one_end, height, spacing));
  const double first = stations.front();
  for (double& station : stations) station -= first;
  return stations;
}

/// The inlet of a duct whose friction would otherwise hold back the flow that was asked for.
std::string metered_inlet(const GridRequest& request) {
  const bool is_held_back = request.flow.fluid == Fluid::compressible && request.viscous() && !request.supersonic();
  return is_held_back ? "inflow mass-flux=1" : duct_inlet(request);
}

}  // namespace

/// A straight channel of unit height, even along its length and clustered at both walls. In axisymmetric flow it
/// is a pipe of unit diameter.
GeneratedGrid channel_grid(const GridRequest& request) {
  const MeshSettings& mesh = request.mesh;
  if (mesh.aspect_ratio && mesh.wall_spacing) {
    throw InputError("mesh.aspect-ratio and mesh.wall-spacing both set the height of the wall cells; give one");
  }
  const double length = mesh.length.value_or(5);
  const auto [ni, nj] = request.cells;
  if (request.flow.is_axisymmetric()) {
    MeshSettings spaced = mesh;
    if (mesh.aspect_ratio) spaced.wall_spacing = length / ni / *mesh.aspect_ratio;
    return {rectangle(uniform(ni, length),
                      towards_wall({spaced, request.flow, request.cells}, 0.5, suitable_spacing(request, 0.01))),
            {metered_inlet(request), "outflow", "axis", "wall"},
            fmt::format("pipe, {:g} long and 1 across", length)};
  }
  const Stations y = mesh.aspect_ratio
                         ? with_first_cell(both_ends, nj, 1, length / ni / *mesh.aspect_ratio, "mesh.aspect-ratio")
                         : from_wall(request, both_ends, 1, 2 * suitable_spacing(request, 0.01));
  return {rectangle(uniform(ni, length), y),
          {metered_inlet(request), "outflow", "wall", "wall"},
          fmt::format("channel, {:g} by 1", length)};
}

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
          fmt::format("{:g}% circular arc in a channel, {:g} by {:g}", 100 * thickness, length, height)};
}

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
          fmt::format("ramp of {:g} degrees in a channel", angle)};
}

/// The upper half of a Laval nozzle, whose throat is at x = 0 and is 1 across. Both parts of its wall are half waves
/// of a cosine. The inlet has three times the throat's area, and the default length keeps the wall's slope gentle, so
/// that the flow is nearly that of one-dimensional theory.
GeneratedGrid nozzle_grid(const GridRequest& request) {
  constexpr double throat = 0.5, contraction = 3, steepest_slope = 0.1;
  const double ratio = request.mesh.area_ratio.value_or(2);
  const auto half_width = [&](double area) {
    return throat * (request.flow.is_axisymmetric() ? std::sqrt(area) : area);
  };
  const double inlet = half_width(contraction);
  const double exit = half_width(ratio);
  const double length =
      request.mesh.length.value_or(std::max(4.0, std::numbers::pi / 2 * (exit - throat) / steepest_slope));
  const double approach = 4 * std::sqrt(inlet);

  const int ahead = share_of(request.cells.ni, 0.25);
  const int behind = request.cells.ni - ahead;
  const double spacing = std::min(0.7 * approach / ahead, length / behind);
  const Stations x = joined(leading_to_zero(one_end(ahead, approach, spacing)), one_end(behind, length, spacing));
  std::vector<double> wall;
  for (const double station : x) {
    const double phase = std::numbers::pi * station / (station < 0 ? approach : length);
    wall.push_back(std::lerp(throat, station < 0 ? inlet : exit, 0.5 - 0.5 * std::cos(phase)));
  }
  const Stations across = towards_wall(request, throat, suitable_spacing(request, throat / 96));
  return {sheared_grid(x, std::vector(x.size(), 0.0), wall, across),
          {"inflow", "outflow", request.flow.is_axisymmetric() ? "axis" : "symmetry", "wall"},
          fmt::format("Laval nozzle of area ratio {:g}", ratio)};
}

/// A step of unit height at x = 0, in two blocks: the inlet channel above it, and the wider channel behind it, which
/// `mesh.size` describes. A turbulent layer needs a long inlet to grow in, and gets that of Driver and Seegmiller's
/// tunnel. In axisymmetric flow the step is the base of a body of unit radius.
GeneratedGrid step_grid(const GridRequest& request) {
  const bool is_turbulent = request.flow.model->turbulent();
  const double length = request.mesh.length.value_or(50);
  const double height = request.mesh.height.value_or(9);
  const double inlet = is_turbulent ? 110 : 5;
  if (height <= 1) throw InputError("mesh.height: the channel must be higher than the step, which is 1 high");

  const auto [ni, nj] = request.cells;
  const int below = share_of(nj, 3.0 / 7);
  const int ahead = share_of(ni, 0.4);
  const double widest = std::min(1.0 / below, (height - 1) / (nj - below));
  const double wall = request.mesh.wall_spacing.value_or(std::min(suitable_spacing(request, 0.02), widest));
  const Stations upper = from_wall(request, both_ends, height - 1, wall, nj - below);
  const Stations across = joined(from_wall(request, both_ends, 1, wall, below), upper);
  // The layer on the step's face is slow, so its cells need not be as thin.
  const double corner = std::min({std::max(wall, 0.5 / ni), length / ni, inlet / ahead});

  Grid entry = rectangle(leading_to_zero(two_sided(ahead, inlet, corner, inlet / ahead)), upper);
  for (int j = 0; j < entry.nj; ++j) {
    for (int i = 0; i < entry.ni; ++i) entry(i, j).y = across[below + j];
  }
  const Grid behind = rectangle(one_end(ni, length, corner), across);
  const std::string floor = request.flow.is_axisymmetric() ? "axis" : "wall";
  return {
      .grid = entry,
      .boundary = {metered_inlet(request), "", "wall", "wall"},
      .description = fmt::format("backward step, in a channel {:g} high and {:g} long", height, length),
      .more_blocks = {{.grid = behind, .defaults = {fmt::format("wall 1:{}", below + 1), "outflow", floor, "wall"}}}};
}

}  // namespace steadfast
