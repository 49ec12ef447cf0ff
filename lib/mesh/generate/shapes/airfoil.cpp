// The O-grid and the C-grid round an airfoil. Both have the section on jmin, with i running clockwise.
#include <algorithm>
#include <cmath>
#include <complex>

#include "core/bisect.hpp"
#include "core/error.hpp"
#include "geometry/section.hpp"
#include "mesh/generate/marching.hpp"
#include "mesh/generate/shape.hpp"

namespace steadfast {
namespace {

/// Most error arises in the outer part of a boundary layer and just beyond it. Less does close to the wall, unless the
/// model is singular there, and little does more than a chord away.
template <bool IsSingular>
Stations across_layer(int cells, double length, double spacing) {
  return tiered(cells, length, spacing, std::array{Tier{0, IsSingular ? 0.95 : 0.66}, Tier{0.003, 1}, Tier{0.4, 0.22}});
}

Stretching outwards(const GridRequest& request) {
  if (!request.viscous()) return to_far_field;
  return request.flow.model->is_singular_at_walls ? across_layer<true> : across_layer<false>;
}

Stations along_wake(int cells, double length, double spacing) {
  return tiered(cells, length, spacing, std::array{Tier{0, 1}, Tier{4, 0.4}});
}

struct SurfaceNodes {
  std::vector<Point> nodes;
  double edge_spacing;  ///< in the sense of the stretchings, for the wake to go on with
};

/// From -1 to 1 as the section's mean line arches downwards or upwards.
double sense_of_camber(const AirfoilSection& section) {
  constexpr double slight_camber = 0.005;
  const Point nose = section(section.nose());
  double camber = 0;
  for (const double share : {0.25, 0.5, 0.75}) {
    const Point middle =
        0.5 * (section((1 - share) * section.nose()) + section(std::lerp(section.nose(), section.perimeter(), share)));
    camber += cross(section.trailing_edge() - nose, middle - nose) / 3;
  }
  return section.symmetric() ? 0 : std::tanh(camber / slight_camber);
}

/// Nodes along the two sides of the section, which for a sharp edge is all of it.
SurfaceNodes nodes_on_sides(const GridRequest& request, const AirfoilSection& section, int cells, Topology topology) {
  const double perimeter = section.perimeter();
  const double nose_scale = std::clamp(0.6 * section.nose_radius(), 0.001, 0.02);
  const bool is_blunt = section.base() > 0;
  // A layer leaves an edge within a few thicknesses of its viscous sublayer, and until that is resolved the lift
  // converges at less than first order. But a front of transition needs those cells everywhere else.
  const bool resolves_edge = request.viscous() && !request.has_transition();
  const bool is_turbulent = resolves_edge && request.flow.model->turbulent();
  const double edge_density = resolves_edge ? 0.06 : 0.12;
  const double sharp_scale = !resolves_edge ? 0.008 : is_turbulent ? 1e-4 : 1e-3;
  const double edge_scale = is_blunt ? std::min(sharp_scale, section.base() / (resolves_edge ? 100 : 4)) : sharp_scale;
  // In inviscid flow the lines of an O-grid fan round a sharp edge, which takes a spacing that falls as the root of the
  // distance from it.
  const bool fans = topology == Topology::o && !is_blunt && !request.viscous();
  const auto near_edge = [&](double distance) {
    return fans ? 0.9 * std::sqrt(distance) : edge_density * std::log1p(distance / edge_scale);
  };
  const double even_density = request.has_transition() ? 2 : 1;
  // A shock meets a turbulent layer within a hundredth of the chord, and mostly near the middle of the arched side.
  constexpr double shock_place = 0.52, shock_range = 0.25;
  const double shock_density = is_turbulent ? 2.2 : 0;
  const double bias = 0.8 * sense_of_camber(section);
  // Nodes lie at even steps of this count; its derivative is their density.
  const auto count = [&](double distance) {
    const double from_nose = distance - section.nose();
    double sum = even_density * distance + 0.25 * std::asinh(from_nose / nose_scale) + near_edge(distance) -
                 near_edge(perimeter - distance);
    for (const double side : {-1, 1})
      sum +=
          shock_density * (1 + side * bias) * shock_range * std::tanh((from_nose - side * shock_place) / shock_range);
    for (const double hinge : section.hinges()) sum += 0.06 * std::asinh((distance - hinge) / 0.015);
    return sum;
  };
  const double step = (count(perimeter) - count(0)) / cells;
  const double tiny = 1e-4 * edge_scale;
  SurfaceNodes surface{std::vector(cells + 1, section(0)), step * tiny / (count(tiny) - count(0))};
  surface.nodes.back() = section(perimeter);
  for (int i = 1; i < cells; ++i) {
    const double target = count(0) + i * step;
    surface.nodes[i] = section(bisect(0, perimeter, [&](double distance) { return count(distance) - target; }));
  }
  return surface;
}

/// Nodes from the trailing edge round to the trailing edge, clustered there, at the nose and at a flap's hinge. On a
/// blunt edge they begin and end in the middle of the base, and its corners are nodes.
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

using Complex = std::complex<double>;

Complex complex_of(Point point) { return {point.x, point.y}; }
Point point_of(Complex z) { return {z.real(), z.imag()}; }

/// Joukowski's map, with its singular points at the trailing edge and inside the nose. It opens the section into
/// nearly a circle, which is easy to march from, and keeps right angles on the way back.
class Joukowski {
 public:
  explicit Joukowski(const AirfoilSection& section) {
    const double reach = 0.5 * section.nose_radius();
    const Point behind_nose = 0.5 * (section(section.nose() - 2 * reach) + section(section.nose() + 2 * reach));
    const Complex focus = complex_of(behind_nose);
    centre_ = 0.5 * (complex_of(section.trailing_edge()) + focus);
    radius_ = 0.25 * (complex_of(section.trailing_edge()) - focus);
  }

  /// The image of a clockwise contour. The branch of the root follows the contour, as its cut leaves cambered sections.
  std::vector<Point> opened(const std::vector<Point>& contour) const {
    std::vector<Point> image(contour.size(), point_of(radius_));
    Complex previous{0, -1};
    for (std::size_t k = 1; k + 1 < contour.size(); ++k) {
      const Complex z = complex_of(contour[k]) - centre_;
      Complex root = std::sqrt((z - 2.0 * radius_) / (z + 2.0 * radius_));
      if ((root * std::conj(previous)).real() < 0) root = -root;
      image[k] = point_of(radius_ * (1.0 + root) / (1.0 - root));
      previous = root;
    }
    return image;
  }

  Point closed(Point image) const {
    const Complex zeta = complex_of(image);
    return point_of(centre_ + zeta + radius_ * radius_ * std::conj(zeta) / std::norm(zeta));
  }

 private:
  Complex centre_;
  Complex radius_;
};

Grid airfoil_o_grid(const GridRequest& request, const AirfoilSection& section, double farfield) {
  const std::vector<Point> surface = surface_nodes(request, section, request.cells.ni, Topology::o).nodes;
  const Joukowski map(section);
  const bool is_sharp = section.base() == 0;  // a base needs no opening, and has no point for the map's singularity
  const Grid fronts = march_outward(is_sharp ? map.opened(surface) : surface, FrontEnds::joined, farfield);

  // Heights measured in the opened plane shrink towards the nose and the edge with the cells' widths, which suits
  // inviscid flow. A boundary layer needs true heights.
  const bool true_heights = !is_sharp || request.viscous() || request.mesh.wall_spacing;
  const Stations heights = from_wall(request, outwards(request), farfield, suitable_spacing(request, 0.002));
  Grid grid(fronts.ni, request.cells.nj + 1);
  for (int i = 0; i < grid.ni; ++i) {
    std::vector<Point> column = column_of(fronts, i);
    if (true_heights && is_sharp) {
      for (Point& node : column) node = map.closed(node);
    }
    const CurveSpline line(std::move(column));
    grid(i, 0) = surface[i];
    for (int j = 1; j < grid.nj; ++j) {
      const Point node = line(fitted_height(heights[j], farfield, line.length()));
      grid(i, j) = true_heights ? node : map.closed(node);
    }
  }
  return grid;
}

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
  for (const double x : along_wake(cells, farfield, spacing / std::hypot(1, slope))) {
    nodes.push_back(edge + Point{x, -slope * levelling * std::expm1(-x / levelling)});
  }
  return nodes;
}

/// The thickness that is shared evenly among the cells across the wake, `behind` the trailing edge. It keeps the
/// wall's tiny spacing from running on to the outlet, and follows the wake as it spreads and leaves the cut.
double wake_opening(double behind) { return 0.1 * behind * behind / (behind + 0.05); }

Grid airfoil_c_grid(const GridRequest& request, const AirfoilSection& section, double farfield, int wake_cells) {
  const int wall_cells = request.cells.ni - 2 * wake_cells;
  const auto [surface, edge_spacing] = surface_nodes(request, section, wall_cells, Topology::c);
  const std::vector<Point> wake = wake_nodes(section, edge_spacing, wake_cells, farfield);

  std::vector<Point> front(wake.rbegin(), wake.rend() - 1);
  front.insert(front.end(), surface.begin(), surface.end());
  front.insert(front.end(), wake.begin() + 1, wake.end());
  const Grid fronts = march_outward(front, FrontEnds::upright, farfield, section.base() > 0 ? 2.5 : 1);

  const Stations heights = from_wall(request, outwards(request), farfield, suitable_spacing(request, 0.001));
  Grid grid(fronts.ni, request.cells.nj + 1);
  for (int i = 0; i < grid.ni; ++i) {
    const int behind = std::max({0, wake_cells - i, i - wake_cells - wall_cells});
    const double opening = wake_opening(wake[behind].x - wake[0].x);
    const CurveSpline line(column_of(fronts, i));
    for (int j = 0; j < grid.nj; ++j) {
      const double height = std::lerp(heights[j], farfield * j / (grid.nj - 1), opening / farfield);
      grid(i, j) = line(fitted_height(height, farfield, line.length()));
    }
  }
  return grid;
}

/// Removes the round-off by which the two halves of a symmetric section's grid differ.
void make_symmetric(Grid& grid) {
  for (int j = 0; j < grid.nj; ++j) {
    for (int i = 0, opposite = grid.ni - 1; i <= opposite; ++i, --opposite) {
      const Point above{0.5 * (grid(opposite, j).x + grid(i, j).x), 0.5 * (grid(opposite, j).y - grid(i, j).y)};
      grid(i, j) = {above.x, 0 - above.y};
      grid(opposite, j) = above;
    }
  }
}

AirfoilSection section_of(const MeshSettings& mesh, const FlowSettings& flow) {
  if (mesh.flap_angle && !mesh.flap) throw InputError("mesh.flap-angle needs mesh.flap, the x/c of the flap's hinge");
  const AirfoilSection section =
      load_section("mesh.airfoil", mesh.airfoil, edge_for(mesh, flow), mesh.airfoil_points.get());
  return mesh.flap ? section.with_flap(*mesh.flap, mesh.flap_angle.value_or(0)) : section;
}

}  // namespace

GeneratedGrid airfoil_grid(const GridRequest& request) {
  const AirfoilSection section = section_of(request.mesh, request.flow);
  const Topology topology = request.mesh.topology.value_or(request.viscous() ? Topology::c : Topology::o);
  const double farfield = request.mesh.farfield.value_or(200);

  GeneratedGrid generated;
  if (topology == Topology::o) {
    generated.grid = airfoil_o_grid(request, section, farfield);
    generated.boundary = {"", "", "wall", "farfield"};
  } else {
    const int wake = share_of(request.cells.ni, request.has_transition() ? 1.0 / 8 : 3.0 / 16);
    generated.grid = airfoil_c_grid(request, section, farfield, wake);
    generated.boundary = {"farfield", "farfield", fmt::format("wall {}:{}", wake + 1, request.cells.ni - wake + 1),
                          "farfield"};
  }
  if (section.symmetric()) make_symmetric(generated.grid);
  generated.description = fmt::format("{}, {}-grid", section.name(), topology == Topology::o ? 'O' : 'C');
  generated.notes = section.notes();
  generated.warnings = section.warnings();
  if (request.mesh.flap) generated.reference_length = 1;  // the chord before the flap was turned
  return generated;
}

}  // namespace steadfast
