#include <algorithm>
#include <cmath>

#include "mesh/generate/airfoil/airfoil_grid.hpp"
#include "mesh/generate/bisect.hpp"

namespace steadfast {

SurfaceNodes surface_nodes(const AirfoilSection& section, int cells, Topology topology) {
  const double perimeter = section.perimeter();
  const double nose_scale = std::clamp(0.6 * section.nose_radius(), 0.001, 0.02);
  // The lines of an O-grid fan round the edge, which takes a spacing that falls as the root of the distance from it.
  const auto near_edge = [&](double distance) {
    return topology == Topology::o ? 0.9 * std::sqrt(distance) : 0.12 * std::log1p(distance / 0.008);
  };
  // Nodes lie at even steps of this count; its derivative is their density.
  const auto count = [&](double distance) {
    return distance + 0.25 * std::asinh((distance - section.nose()) / nose_scale) + near_edge(distance) -
           near_edge(perimeter - distance);
  };
  const double step = (count(perimeter) - count(0)) / cells;
  constexpr double tiny = 1e-6;
  SurfaceNodes surface{std::vector(cells + 1, section.trailing_edge()), step * tiny / (count(tiny) - count(0))};
  for (int i = 1; i < cells; ++i) {
    const double target = count(0) + i * step;
    surface.nodes[i] = section(bisect(0, perimeter, [&](double distance) { return count(distance) - target; }));
  }
  return surface;
}

}  // namespace steadfast
