#include <algorithm>
#include <cmath>

#include "mesh/generate/airfoil/airfoil_grid.hpp"
#include "mesh/generate/airfoil/marching.hpp"

namespace steadfast {
namespace {

/// The cut leaves along the bisector of the trailing edge, or at right angles to its base, and levels out within a
/// chord, as a wake does.
std::vector<Point> wake_nodes(const AirfoilSection& section, double spacing, int cells, double farfield) {
  constexpr double ahead = 0.005;
  constexpr double levelling = 0.2;
  const Point edge = section.trailing_edge();
  const Point base = section(section.perimeter()) - section(0);
  const Point bisector = section.base() > 0 ? Point{base.y, -base.x}
                                            : edge - 0.5 * (section(ahead) + section(section.perimeter() - ahead));
  const double slope = std::tan(std::clamp(std::atan2(bisector.y, bisector.x), -45 * degree, 45 * degree));
  std::vector<Point> nodes;
  for (const double x : to_far_field(cells, farfield, spacing / std::hypot(1, slope))) {
    nodes.push_back(edge + Point{x, -slope * levelling * std::expm1(-x / levelling)});
  }
  return nodes;
}

/// The thickness that is shared evenly among the cells across the wake, `behind` the trailing edge. It keeps the
/// wall's tiny spacing from running on to the outlet, and follows the wake as it spreads and leaves the cut.
double wake_opening(double behind) { return 0.1 * behind * behind / (behind + 0.05); }

}  // namespace

Grid airfoil_c_grid(const GridRequest& request, const AirfoilSection& section, double farfield, int wake_cells) {
  const int wall_cells = request.cells.ni - 2 * wake_cells;
  const auto [surface, edge_spacing] = surface_nodes(request, section, wall_cells, Topology::c);
  const std::vector<Point> wake = wake_nodes(section, edge_spacing, wake_cells, farfield);

  std::vector<Point> front(wake.rbegin(), wake.rend() - 1);
  front.insert(front.end(), surface.begin(), surface.end());
  front.insert(front.end(), wake.begin() + 1, wake.end());
  const Grid fronts = march_outward(front, FrontEnds::upright, farfield, section.base() > 0 ? 2.5 : 1);

  const Stations heights = from_wall(request, to_far_field, farfield, suitable_spacing(request, 0.001));
  Grid grid(fronts.ni, request.cells.nj + 1);
  for (int i = 0; i < grid.ni; ++i) {
    const int along_wake = std::max({0, wake_cells - i, i - wake_cells - wall_cells});
    const double opening = wake_opening(wake[along_wake].x - wake[0].x);
    const CurveSpline line(column_of(fronts, i));
    for (int j = 0; j < grid.nj; ++j) {
      const double height = std::lerp(heights[j], farfield * j / (grid.nj - 1), opening / farfield);
      grid(i, j) = line(fitted_height(height, farfield, line.length()));
    }
  }
  return grid;
}

}  // namespace steadfast
