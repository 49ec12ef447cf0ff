#include <cmath>

#include "core/bisect.hpp"
#include "core/error.hpp"
#include "mesh/generate/shape.hpp"

namespace steadfast {
namespace {

constexpr double radius = 0.5;

/// A hyperbola round the body's centre, from Billig's correlations for the bow shock (J. Spacecraft Rockets 4, 1967).
class BowShock {
 public:
  BowShock(double mach, bool is_sphere)
      : stand_off_(radius *
                   (is_sphere ? 0.143 * std::exp(3.24 / (mach * mach)) : 0.386 * std::exp(4.67 / (mach * mach)))),
        nose_radius_(radius * (is_sphere ? 1.143 * std::exp(0.54 / std::pow(mach - 1, 1.2))
                                         : 1.386 * std::exp(1.8 / std::pow(mach - 1, 0.75)))),
        slope_squared_(1 / (mach * mach - 1)) {}

  /// From the body's centre, at an angle from the nose.
  double distance(double angle) const {
    return bisect(radius, 1e3, [&](double reach) {
      const double y = reach * std::sin(angle) / nose_radius_;
      const double swept_back = nose_radius_ * y * y / (1 + std::sqrt(1 + y * y * slope_squared_));
      return reach * std::cos(angle) + swept_back - (radius + stand_off_);
    });
  }

 private:
  double stand_off_, nose_radius_, slope_squared_;
};

}  // namespace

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
  const BowShock shock(mach, is_sphere);
  const double depth = room * (shock.distance(0) - radius);
  const Stations heights =
      from_wall(request, one_end, depth, suitable_spacing(request, depth / 96) / (request.viscous() ? mach : 1));

  const int around = request.cells.ni;
  Grid grid(around + 1, request.cells.nj + 1);
  for (int i = 0; i <= around; ++i) {
    const double angle = std::numbers::pi / 2 * (is_sphere ? i : 2 * i - around) / around;
    const double stretch = room * (shock.distance(std::abs(angle)) - radius) / depth;
    for (int j = 0; j < grid.nj; ++j)
      grid(i, j) = (radius + stretch * heights[j]) * Point{-std::cos(angle), std::sin(angle)};
  }
  return {std::move(grid),
          {is_sphere ? "axis" : "outflow", "outflow", "wall", "farfield"},
          fmt::format("front of a {}", is_sphere ? "sphere" : "cylinder"),
          {}};
}

}  // namespace steadfast
