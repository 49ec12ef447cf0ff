#include "mesh/outline.hpp"

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

#include "mesh/connectivity.hpp"

namespace steadfast {
namespace {

/// Two nodes are one if they differ by a thousandth of the cell, or by what a file in single precision loses, so
/// long as that leaves the cell its shape.
double tolerance(double spacing, double round_off) { return std::clamp(round_off, 1e-3 * spacing, 0.25 * spacing); }

double round_off_at(const OutlineFace& face) { return 1e-6 * std::max(length(face.from), length(face.to)); }

OutlineFace face_on(std::span<const Grid> blocks, int block, Side side, int index) {
  const Grid& grid = blocks[block];
  std::array cell = index_on(grid, side, index);
  if (is_max(side)) --cell[axis_of(side)];
  const double area = grid.signed_area(cell[0], cell[1]);
  const bool forward = walks_forward(side) == (area > 0);
  OutlineFace face{block, side, index, forward, node_on(grid, side, index), node_on(grid, side, index + 1), cell};
  if (!face.forward) std::swap(face.from, face.to);
  face.depth = std::abs(area) / face.size();
  return face;
}

}  // namespace

std::vector<OutlineFace> faces_of(std::span<const Grid> blocks, const Segment& range) {
  std::vector<OutlineFace> faces;
  for (int k = range.begin; k < range.end; ++k) faces.push_back(face_on(blocks, range.block, range.side, k));
  return faces;
}

std::vector<OutlineFace> outline_of(std::span<const Grid> blocks) {
  std::vector<OutlineFace> faces;
  for (int block = 0; block < std::ssize(blocks); ++block) {
    const auto first = std::ssize(faces);
    for (const Side side : {Side::jmin, Side::imax, Side::jmax, Side::imin}) {
      const int count = faces_along(side, blocks[block].cells());
      for (int k = 0; k < count; ++k)
        faces.push_back(face_on(blocks, block, side, walks_forward(side) ? k : count - 1 - k));
    }
    if (!faces[first].forward) std::reverse(faces.begin() + first, faces.end());
  }
  return faces;
}

bool meets(const OutlineFace& face, const OutlineFace& other) {
  const double size = std::min(face.size(), other.size());
  const Point tangent = (1 / size) * (face.to - face.from);
  const double round_off = std::max(round_off_at(face), round_off_at(other));
  const double along = tolerance(size, round_off);
  const double across = std::min(along, tolerance(std::min(face.depth, other.depth), round_off));
  const auto closed = [&](Point gap) {
    return std::abs(dot(gap, tangent)) <= along && std::abs(cross(gap, tangent)) <= across;
  };
  return closed(other.to - face.from) && closed(other.from - face.to);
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
    const double reach = 2 * tolerance(faces[n].size(), round_off_at(faces[n]));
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

std::vector<Loop> loops_of(std::span<const Grid> blocks, const std::vector<Segment>& segments) {
  const Connectivity connectivity(cells_of(blocks), segments);
  std::set<std::tuple<int, Side, int>> seen;
  std::vector<Loop> loops;
  for (OutlineFace face : outline_of(blocks)) {
    const Segment* segment = connectivity.segment_at({face.block, face.cell}, face.side);
    if (segment != nullptr && segment->is_connection()) continue;
    Loop loop;
    while (seen.emplace(face.block, face.side, face.index).second) {
      loop.push_back(face);
      Heading heading{{face.block, face.cell}, side_of(1 - axis_of(face.side), face.forward), face.side};
      while (connectivity.turn(heading)) {
      }
      face = face_on(blocks, heading.cell.block, heading.ahead, heading.cell.index[1 - axis_of(heading.ahead)]);
    }
    if (!loop.empty()) loops.push_back(std::move(loop));
  }
  return loops;
}

double enclosed_area(const Loop& loop) {
  double area = 0;
  for (const OutlineFace& face : loop) area += 0.5 * cross(face.from - loop[0].from, face.to - loop[0].from);
  return area;
}

Point heading(double degrees) { return {std::cos(degrees * degree), std::sin(degrees * degree)}; }

bool surrounds_a_body(const Loop& wall) {
  Point gap;
  double perimeter = 0;
  for (const OutlineFace& face : wall) {
    gap = gap + (face.to - face.from);
    perimeter += face.size();
  }
  return length(gap) < 1e-4 * perimeter && enclosed_area(wall) < 1e-9 * perimeter * perimeter;
}

}  // namespace steadfast
