#include "mesh/outline.hpp"

#include <algorithm>
#include <utility>

namespace steadfast {
namespace {

/// Two nodes are one if they differ by a thousandth of the cell, or by what a file in single precision loses, so
/// long as that leaves the cell its shape.
double tolerance(double spacing, double round_off) { return std::clamp(round_off, 1e-3 * spacing, 0.25 * spacing); }

double round_off_at(const OutlineFace& face) { return 1e-6 * std::max(length(face.from), length(face.to)); }

}  // namespace

OutlineFace face_on(const Grid& grid, Side side, int index) {
  OutlineFace face{side, index, node_on(grid, side, index), node_on(grid, side, index + 1)};
  if (!walks_forward(side)) std::swap(face.from, face.to);
  const double area = axis_of(side) == 0 ? grid.signed_area(is_max(side) ? grid.ni - 2 : 0, index)
                                         : grid.signed_area(index, is_max(side) ? grid.nj - 2 : 0);
  face.depth = std::abs(area) / length(face.to - face.from);
  return face;
}

std::vector<OutlineFace> outline_of(const Grid& grid) {
  std::vector<OutlineFace> faces;
  for (const Side side : {Side::jmin, Side::imax, Side::jmax, Side::imin}) {
    const int count = faces_along(side, grid.cells());
    for (int k = 0; k < count; ++k) faces.push_back(face_on(grid, side, walks_forward(side) ? k : count - 1 - k));
  }
  return faces;
}

bool meets(const OutlineFace& face, const OutlineFace& other, Point shift) {
  const double size = std::min(length(face.to - face.from), length(other.to - other.from));
  const Point tangent = (1 / size) * (face.to - face.from);
  const double round_off = std::max(round_off_at(face), round_off_at(other));
  const double along = tolerance(size, round_off);
  const double across = std::min(along, tolerance(std::min(face.depth, other.depth), round_off));
  const auto closed = [&](Point gap) {
    return std::abs(dot(gap, tangent)) <= along && std::abs(cross(gap, tangent)) <= across;
  };
  return closed(other.to + shift - face.from) && closed(other.from + shift - face.to);
}

std::vector<int> find_partners(const std::vector<OutlineFace>& faces) {
  // Sorted by position along a direction that no grid line is likely to be normal to, partners are neighbours.
  constexpr Point direction{0.8191725133961645, 0.5735471985237};
  constexpr std::size_t most_neighbours = 256;
  std::vector<std::pair<double, int>> order;
  order.reserve(faces.size());
  for (int n = 0; n < std::ssize(faces); ++n) order.emplace_back(0.5 * dot(faces[n].from + faces[n].to, direction), n);
  std::ranges::sort(order);

  std::vector<int> partners(faces.size(), -1);
  for (std::size_t a = 0; a < order.size(); ++a) {
    const auto [position, n] = order[a];
    const double reach = 2 * tolerance(length(faces[n].to - faces[n].from), round_off_at(faces[n]));
    const std::size_t last = std::min(order.size(), a + most_neighbours);
    for (std::size_t b = a + 1; b < last && partners[n] < 0 && order[b].first <= position + reach; ++b) {
      const int m = order[b].second;
      if (partners[m] >= 0 || !meets(faces[n], faces[m])) continue;
      partners[n] = m;
      partners[m] = n;
    }
  }
  return partners;
}

}  // namespace steadfast
