#include "mesh/generate/airfoil/surface.hpp"

#include <algorithm>
#include <cmath>

#include "core/bisect.hpp"

namespace steadfast {
namespace {

/// Nodes along the two sides of the section, which for a sharp edge is all of it.
SurfaceNodes nodes_on_sides(const GridRequest& request, const AirfoilSection& section, int cells, Topology topology) {
  const double perimeter = section.perimeter();
  const double nose_scale = std::clamp(0.6 * section.nose_radius(), 0.001, 0.02);
  const bool is_blunt = section.base() > 0;
  const double edge_scale = is_blunt ? std::min(0.008, section.base() / 4) : 0.008;
  // The lines of an O-grid fan round a sharp edge, which takes a spacing that falls as the root of the distance from
  // it.
  const auto near_edge = [&](double distance) {
    return topology == Topology::o && !is_blunt ? 0.9 * std::sqrt(distance) : 0.12 * std::log1p(distance / edge_scale);
  };
  // A front of transition may stand anywhere, and needs as many cells as the edges do.
  const double even_density = request.has_transition() ? 2 : 1;
  // Nodes lie at even steps of this count; its derivative is their density.
  const auto count = [&](double distance) {
    double sum = even_density * distance + 0.25 * std::asinh((distance - section.nose()) / nose_scale) +
                 near_edge(distance) - near_edge(perimeter - distance);
    for (const double hinge : section.hinges()) sum += 0.06 * std::asinh((distance - hinge) / 0.015);
    return sum;
  };
  const double step = (count(perimeter) - count(0)) / cells;
  constexpr double tiny = 1e-6;
  SurfaceNodes surface{std::vector(cells + 1, section(0)), step * tiny / (count(tiny) - count(0))};
  surface.nodes.back() = section(perimeter);
  for (int i = 1; i < cells; ++i) {
    const double target = count(0) + i * step;
    surface.nodes[i] = section(bisect(0, perimeter, [&](double distance) { return count(distance) - target; }));
  }
  return surface;
}

}  // namespace

SurfaceNodes surface_nodes(const GridRequest& request, const AirfoilSection& section, int cells, Topology topology) {
  if (section.base() == 0) return nodes_on_sides(request, section, cells, topology);
  const int half_base = share_of(cells, 1.0 / 16);
  const SurfaceNodes sides = nodes_on_sides(request, section, cells - 2 * half_base, topology);
  const Point middle = section.trailing_edge();
  const double even_spacing = section.base() / 2 / half_base;
  const Stations from_corner = one_end(half_base, 1, std::min(sides.edge_spacing, even_spacing) / (section.base() / 2));
  const auto on_base = [&](Point corner, int k) {
    return k == half_base ? middle : corner + from_corner[k] * (middle - corner);
  };

  SurfaceNodes surface{{}, even_spacing};
  for (int k = half_base; k > 0; --k) surface.nodes.push_back(on_base(sides.nodes.front(), k));
  surface.nodes.insert(surface.nodes.end(), sides.nodes.begin(), sides.nodes.end());
  for (int k = 1; k <= half_base; ++k) surface.nodes.push_back(on_base(sides.nodes.back(), k));
  return surface;
}

}  // namespace steadfast
