// Round bodies and the cone, in an open stream.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/bisect.hpp"
#include "core/error.hpp"
#include "mesh/generate/shape.hpp"

namespace steadfast {
namespace {

constexpr double radius = 0.5;

Stations heights_above_wall(const GridRequest& request, double farfield) {
  // A little below the spacing that would give all cells one shape: the wall is where inviscid flow gains entropy.
  const double inviscid = 0.85 * radius * std::log(farfield / radius) / 96;
  return from_wall(request, geometric, farfield - radius, suitable_spacing(request, inviscid));
}

/// How far the bow shock lies from the body's centre, at an angle from the nose. It is a hyperbola, from Billig's
/// correlations (J. Spacecraft Rockets 4, 1967).
double distance_of_bow_shock(double mach, bool is_sphere, double angle) {
  const double stand_off =
      radius * (is_sphere ? 0.143 * std::exp(3.24 / (mach * mach)) : 0.386 * std::exp(4.67 / (mach * mach)));
  const double nose_radius = radius * (is_sphere ? 1.143 * std::exp(0.54 / std::pow(mach - 1, 1.2))
                                                 : 1.386 * std::exp(1.8 / std::pow(mach - 1, 0.75)));
  const double slope_squared = 1 / (mach * mach - 1);
  return bisect(radius, 1e3, [&](double reach) {
    const double y = reach * std::sin(angle) / nose_radius;
    const double swept_back = nose_radius * y * y / (1 + std::sqrt(1 + y * y * slope_squared));
    return reach * std::cos(angle) + swept_back - (radius + stand_off);
  });
}

}  // namespace

/// An O-grid round a cylinder of unit diameter at the origin; i runs clockwise from the rear point.
GeneratedGrid cylinder_grid(const GridRequest& request) {
  if (request.flow.is_axisymmetric())
    throw InputError(
        "a cylinder across the stream is planar; for an axisymmetric flow.geometry there is the shape sphere");
  const double farfield = request.mesh.farfield.value_or(request.viscous() ? 100 : 50);
  const Stations heights = heights_above_wall(request, farfield);
  const int around = request.cells.ni;
  Grid grid(around + 1, request.cells.nj + 1);
  for (int i = 0; 2 * i <= around; ++i) {
    const double angle = 2 * std::numbers::pi * i / around;
    const Point direction{std::cos(angle), 2 * i == around ? 0 : std::sin(angle)};
    for (int j = 0; j < grid.nj; ++j) {
      const Point above = (radius + heights[j]) * direction;
      grid(around - i, j) = above;
      grid(i, j) = {above.x, 0 - above.y};
    }
  }
  return {std::move(grid), {"", "", "wall", "farfield"}, fmt::format("cylinder, O-grid of radius {:g}", farfield)};
}

/// The upper half of that, from the front point to the rear, for a sphere. Its disturbance fades sooner.
GeneratedGrid sphere_grid(const GridRequest& request) {
  if (request.flow.geometry == FlowGeometry::planar)
    throw InputError("a sphere is axisymmetric; for a planar flow.geometry there is the shape cylinder");
  const double farfield = request.mesh.farfield.value_or(50);
  const Stations heights = heights_above_wall(request, farfield);
  const int around = request.cells.ni;
  Grid grid(around + 1, request.cells.nj + 1);
  for (int i = 0; i <= around; ++i) {
    const double angle = std::numbers::pi * i / around;
    const Point direction{-std::cos(angle), i == around ? 0 : std::sin(angle)};
    for (int j = 0; j < grid.nj; ++j) grid(i, j) = (radius + heights[j]) * direction;
  }
  return {std::move(grid),
          {"axis", "axis", "wall", "farfield"},
          fmt::format("sphere, grid of radius {:g}", farfield),
          {},
          true};
}

/// The front half of a cylinder of unit diameter at the origin, or in axisymmetric flow of a sphere. The outer
/// boundary lies a little ahead of the bow shock that the Mach number leads one to expect.
GeneratedGrid blunt_body_grid(const GridRequest& request) {
  constexpr double slowest = 1.5;  // below it the flow is not supersonic where it leaves
  constexpr double room = 1.5;     // the outer boundary's distance from the wall, over the shock's
  const double mach = request.supersonic() ? request.flow.mach.value_or(0) : 0;
  if (mach < slowest) {
    throw InputError(
        "the blunt-body grid needs a flow.mach of at least {}; a slower flow needs all of the body, as "
        "cylinder or sphere has it",
        slowest);
  }
  const bool is_sphere = request.flow.is_axisymmetric();
  const double depth = room * (distance_of_bow_shock(mach, is_sphere, 0) - radius);
  const Stations heights =
      from_wall(request, one_end, depth, suitable_spacing(request, depth / 96) / (request.viscous() ? mach : 1));

  const int around = request.cells.ni;
  Grid grid(around + 1, request.cells.nj + 1);
  for (int i = 0; i <= around; ++i) {
    const double angle = std::numbers::pi / 2 * (is_sphere ? i : 2 * i - around) / around;
    const double stretch = room * (distance_of_bow_shock(mach, is_sphere, std::abs(angle)) - radius) / depth;
    for (int j = 0; j < grid.nj; ++j)
      grid(i, j) = (radius + stretch * heights[j]) * Point{-std::cos(angle), std::sin(angle)};
  }
  return {std::move(grid),
          {is_sphere ? "axis" : "outflow", "outflow", "wall", "farfield"},
          fmt::format("front of a {}", is_sphere ? "sphere" : "cylinder")};
}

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
