#include "mesh/describe.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "mesh/outline.hpp"
#include "mesh/side_text.hpp"

namespace steadfast {
namespace {

std::string wording_of_connection(const Segment& segment) {
  const Link& link = segment.link;
  int first = link.begin + 1;
  int last = first + segment.end - segment.begin;
  if (link.reversed) std::swap(first, last);
  return fmt::format("{} {}:{} to {} {}:{}", kind_of(segment), segment.begin + 1, segment.end + 1, name_of(link.side),
                     first, last);
}

std::string location_of(const Grid& grid, Side side) {
  std::vector<Point> nodes{node_on(grid, side, 0)};
  double path = 0;
  for (int k = 1; k <= faces_along(side, grid.cells()); ++k) {
    nodes.push_back(node_on(grid, side, k));
    path += length(nodes[k] - nodes[k - 1]);
  }
  // Round-off in a coordinate that is meant to be zero would only distract.
  for (Point& node : nodes) {
    for (double* value : {&node.x, &node.y}) *value = std::abs(*value) < 1e-10 * path ? 0 : *value;
  }
  const Point first = nodes.front();
  const Point last = nodes.back();
  const auto [left, right] = std::ranges::minmax(nodes, {}, &Point::x);
  const auto [bottom, top] = std::ranges::minmax(nodes, {}, &Point::y);
  const std::string extent =
      fmt::format("x from {:.4g} to {:.4g}, y from {:.4g} to {:.4g}", left.x, right.x, bottom.y, top.y);
  if (length(last - first) < 1e-6 * path) return "ends where it begins, and covers " + extent;

  const std::string ends =
      fmt::format("runs from ({:.4g}, {:.4g}) to ({:.4g}, {:.4g})", first.x, first.y, last.x, last.y);
  constexpr double least_straightness = 0.8;
  if (length(last - first) < least_straightness * path) return ends + ", and covers " + extent;
  const Side opposite = all_sides[static_cast<int>(side) ^ 1];
  if (length(node_on(grid, opposite, 0) - first) +
          length(node_on(grid, opposite, static_cast<int>(nodes.size()) - 1) - last) <
      1e-6 * path)
    return fmt::format("{}, as {} does", ends, name_of(opposite));
  const double turn = (walks_forward(side) ? 1 : -1) * (grid.signed_area(0, 0) > 0 ? 1 : -1);
  const Point outward = turn * Point{last.y - first.y, first.x - last.x};
  if (std::abs(outward.x) > std::abs(outward.y)) return ends + (outward.x < 0 ? ", on the left" : ", on the right");
  return ends + (outward.y < 0 ? ", at the bottom" : ", at the top");
}

}  // namespace

std::vector<std::string> describe(const Domain& domain) {
  std::vector<std::string> lines(all_sides.size());
  const auto add = [&](Side side, const std::string& text) {
    std::string& line = lines[static_cast<int>(side)];
    line += (line.empty() ? fmt::format("{}: ", name_of(side)) : ", ") + text;
  };
  for (const Segment& segment : domain.segments)
    add(segment.side, segment.is_connection() ? wording_of_connection(segment) : wording_of(segment));
  for (const Segment& range : domain.unset)
    add(range.side, fmt::format("no condition {}:{}", range.begin + 1, range.end + 1));
  return lines;
}

std::string_view kind_of(const Segment& segment) {
  if (!segment.is_connection()) return segment.condition->name;
  if (length(segment.link.shift) > 0) return "periodic";
  return segment.link.side == segment.side ? "cut" : "seam";
}

std::vector<std::string> locate_sides(const Grid& grid) {
  std::vector<std::string> lines;
  lines.reserve(all_sides.size());
  for (const Side side : all_sides) lines.push_back(fmt::format("{} {}", name_of(side), location_of(grid, side)));
  return lines;
}

}  // namespace steadfast
