#include <complex>

#include "mesh/generate/airfoil/airfoil_grid.hpp"
#include "mesh/generate/airfoil/marching.hpp"

namespace steadfast {
namespace {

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

}  // namespace

Grid airfoil_o_grid(const GridRequest& request, const AirfoilSection& section, double farfield) {
  const std::vector<Point> surface = surface_nodes(request, section, request.cells.ni, Topology::o).nodes;
  const Joukowski map(section);
  const bool is_sharp = section.base() == 0;  // a base needs no opening, and has no point for the map's singularity
  const Grid fronts = march_outward(is_sharp ? map.opened(surface) : surface, FrontEnds::joined, farfield);

  // Heights measured in the opened plane shrink towards the nose and the edge with the cells' widths, which suits
  // inviscid flow. A boundary layer needs true heights.
  const bool true_heights = !is_sharp || request.viscous() || request.mesh.wall_spacing;
  const Stations heights = from_wall(request, to_far_field, farfield, suitable_spacing(request, 0.002));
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

}  // namespace steadfast
