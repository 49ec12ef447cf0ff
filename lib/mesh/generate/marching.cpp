// Hyperbolic marching: each node moves along the front's normal, while the front diffuses over a width in proportion
// to its distance from the wall. The diffusion vanishes at the wall, where the grid is therefore orthogonal; farther
// out it evens the spacing and fills hollows, so that lines cannot cross.
#include "mesh/generate/marching.hpp"

#include <algorithm>

#include "core/tridiagonal.hpp"

namespace steadfast {
namespace {

constexpr double first_step = 2e-6;
constexpr double step_growth = 0.1;

/// More would skew the lines where the spacing varies, and less would crowd them in hollows. A few chords out no
/// hollow is left, and it falls to what keeps the march stable.
double diffusion_at(double distance, double smoothing) { return 0.06 + 0.34 * smoothing / (1 + distance); }

/// The front with `padding` more nodes at each end, which go on round it.
std::vector<Point> padded(const std::vector<Point>& front, std::size_t padding) {
  std::vector<Point> nodes(front.end() - 1 - padding, front.end() - 1);
  nodes.insert(nodes.end(), front.begin(), front.end());
  nodes.insert(nodes.end(), front.begin() + 1, front.begin() + 1 + padding);
  return nodes;
}

Point unit(Point direction) { return (1 / length(direction)) * direction; }

std::vector<Point> normals_of(const std::vector<Point>& nodes) {
  std::vector<Point> normals(nodes.size());
  Point behind = unit(nodes[1] - nodes[0]);
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    const Point ahead = k + 1 < nodes.size() ? unit(nodes[k + 1] - nodes[k]) : behind;
    const Point tangent = unit(behind + ahead);
    normals[k] = {-tangent.y, tangent.x};
    behind = ahead;
  }
  return normals;
}

/// One implicit step of diffusion in the index, over about `width` in space. The end nodes stay.
std::vector<TridiagonalRow> diffusion_rows(const std::vector<Point>& nodes, double width) {
  std::vector<TridiagonalRow> rows(nodes.size());
  for (std::size_t k = 1; k + 1 < nodes.size(); ++k) {
    const double spacing = 0.5 * (length(nodes[k] - nodes[k - 1]) + length(nodes[k + 1] - nodes[k]));
    const double weight = (width / spacing) * (width / spacing);
    rows[k] = {-weight, 1 + 2 * weight, -weight};
  }
  return rows;
}

std::vector<Point> advanced(const std::vector<Point>& front, FrontEnds ends, double distance, double step,
                            double smoothing) {
  // A closed front goes on half way round, so that its seam is not felt.
  const std::size_t padding = ends == FrontEnds::joined ? (front.size() - 1) / 2 : 0;
  const std::vector<Point> nodes = padded(front, padding);
  const auto rows = diffusion_rows(nodes, std::sqrt(diffusion_at(distance, smoothing) * distance * step));
  const std::vector<Point> smooth = solve_rows(rows, nodes);
  std::vector<Point> normals = normals_of(smooth);

  // Diffusion also shrinks convex stretches, which would sharpen them; that loss is given back.
  std::vector<double> loss(nodes.size());
  for (std::size_t k = 0; k < nodes.size(); ++k) loss[k] = std::max(0.0, dot(nodes[k] - smooth[k], normals[k]));
  loss = solve_rows(rows, loss);

  if (ends == FrontEnds::upright) {
    for (Point* normal : {&normals.front(), &normals.back()}) *normal = {0, std::copysign(1.0, normal->y)};
  }
  std::vector<Point> next(front.size());
  for (std::size_t i = 0, k = padding; i < next.size(); ++i, ++k) {
    next[i] = smooth[k] + (step + loss[k]) * normals[k];
  }
  if (ends == FrontEnds::joined) next.front() = next.back() = 0.5 * (next.front() + next.back());
  return next;
}

}  // namespace

Grid march_outward(const std::vector<Point>& front, FrontEnds ends, double distance, double smoothing) {
  const int steps = static_cast<int>(std::ceil(std::log1p(step_growth * distance / first_step) / step_growth));
  const Stations distances = geometric(steps, distance, first_step);
  Grid grid(static_cast<int>(front.size()), steps + 1);
  std::vector<Point> nodes = front;
  for (int j = 0; j <= steps; ++j) {
    if (j > 0) nodes = advanced(nodes, ends, distances[j - 1], distances[j] - distances[j - 1], smoothing);
    std::ranges::copy(nodes, &grid(0, j));
  }
  return grid;
}

std::vector<Point> column_of(const Grid& grid, int i) {
  std::vector<Point> column(grid.nj);
  for (int j = 0; j < grid.nj; ++j) column[j] = grid(i, j);
  return column;
}

}  // namespace steadfast
