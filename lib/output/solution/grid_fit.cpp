#include "output/solution/grid_fit.hpp"

#include <algorithm>
#include <limits>

#include "core/collective.hpp"

namespace steadfast {
namespace {

std::vector<Point> evenly_spaced(const std::vector<Point>& curve) {
  constexpr int intervals = 32;
  std::vector<double> arc{0};
  for (std::size_t k = 1; k < curve.size(); ++k) arc.push_back(arc.back() + length(curve[k] - curve[k - 1]));
  std::vector<Point> points;
  std::size_t end = 1;
  for (int n = 0; n <= intervals; ++n) {
    const double wanted = arc.back() * n / intervals;
    while (end + 1 < arc.size() && arc[end] < wanted) ++end;
    const double piece = arc[end] - arc[end - 1];
    const double fraction = piece > 0 ? (wanted - arc[end - 1]) / piece : 0;
    points.push_back(curve[end - 1] + fraction * (curve[end] - curve[end - 1]));
  }
  return points;
}

bool are_one_curve(const std::vector<Point>& a, const std::vector<Point>& b, double extent) {
  // Wide enough for the chords of a very coarse grid, and for a redesigned section.
  constexpr double tolerance = 0.05;
  const std::vector<Point> ours = evenly_spaced(a);
  for (const Point point : ours) extent = std::max(extent, length(point - ours[0]));
  return std::ranges::equal(ours, evenly_spaced(b),
                            [&](Point p, Point q) { return length(p - q) <= tolerance * extent; });
}

}  // namespace

SideCurves side_curves_of(MPI_Comm comm, const FlowField& field, int block) {
  const Extent cells = field.blocks[block];
  SideCurves outline;
  for (const Side side : all_sides) {
    const bool along_j = axis_of(side) == 0;
    std::vector<double> xy(2 * (faces_along(side, cells) + 1), std::numeric_limits<double>::lowest());
    for (const auto& [number, box, nodes] : field.parts) {
      const bool reaches_first = (along_j ? box.i0 : box.j0) == 0;
      const bool reaches_last = along_j ? box.i0 + box.ni == cells.ni : box.j0 + box.nj == cells.nj;
      if (number != block || !(is_max(side) ? reaches_last : reaches_first)) continue;
      const int first = along_j ? box.j0 : box.i0;
      for (int k = 0; k <= faces_along(side, nodes.cells()); ++k) {
        const Point node = node_on(nodes, side, k);
        xy[2 * (first + k)] = node.x;
        xy[2 * (first + k) + 1] = node.y;
      }
    }
    reduce(comm, xy, MPI_MAX);
    for (std::size_t k = 0; k < xy.size(); k += 2) outline[static_cast<int>(side)].push_back({xy[k], xy[k + 1]});
  }
  return outline;
}

std::optional<Side> first_different_side(const SideCurves& a, const SideCurves& b, double least_extent) {
  for (const Side side : {Side::jmin, Side::jmax, Side::imin, Side::imax}) {
    if (!are_one_curve(a[static_cast<int>(side)], b[static_cast<int>(side)], least_extent)) return side;
  }
  return std::nullopt;
}

}  // namespace steadfast
