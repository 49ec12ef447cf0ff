#include "mesh/describe.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "mesh/conditions/side_text.hpp"
#include "mesh/connectivity.hpp"
#include "mesh/outline.hpp"

namespace steadfast {
namespace {

std::string wording_of_connection(const Segment& segment) {
  const Link& link = segment.link;
  int first = link.begin + 1;
  int last = first + segment.end - segment.begin;
  if (link.reversed) std::swap(first, last);
  return fmt::format("{} {}:{} to {} {}:{}", kind_of(segment), segment.begin + 1, segment.end + 1,
                     side_name_beyond(segment), first, last);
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
  const Side across = opposite(side);
  if (length(node_on(grid, across, 0) - first) +
          length(node_on(grid, across, static_cast<int>(nodes.size()) - 1) - last) <
      1e-6 * path)
    return fmt::format("{}, as {} does", ends, name_of(across));
  const double turn = (walks_forward(side) ? 1 : -1) * (grid.signed_area(0, 0) > 0 ? 1 : -1);
  const Point outward = turn * Point{last.y - first.y, first.x - last.x};
  if (std::abs(outward.x) > std::abs(outward.y)) return ends + (outward.x < 0 ? ", on the left" : ", on the right");
  return ends + (outward.y < 0 ? ", at the bottom" : ", at the top");
}

bool is_interface(const Segment& segment) {
  return segment.is_connection() && segment.link.block != segment.block && !segment.is_periodic();
}

}  // namespace

std::vector<std::string> describe(const Domain& domain, bool interfaces) {
  std::vector<std::string> lines(domain.blocks.size() * all_sides.size());
  const auto add = [&](const Segment& range, const std::string& text) {
    std::string& line = lines[range.block * all_sides.size() + static_cast<int>(range.side)];
    line += (line.empty() ? side_name(range) + ": " : ", ") + text;
  };
  for (const Segment& segment : domain.segments) {
    if (interfaces || !is_interface(segment))
      add(segment, segment.is_connection() ? wording_of_connection(segment) : wording_of(segment));
  }
  for (const Segment& range : domain.unset)
    add(range, fmt::format("no condition {}:{}", range.begin + 1, range.end + 1));
  std::erase(lines, "");
  return lines;
}

std::string size_text(const Domain& domain) {
  if (!domain.has_several_blocks()) return fmt::format("{}x{} nodes", domain.blocks[0].ni, domain.blocks[0].nj);
  return fmt::format("{:.0f} cells in {} blocks", count_of(cells_of(domain.blocks)), domain.blocks.size());
}

std::string_view kind_of(const Segment& segment) {
  if (!segment.is_connection()) return segment.condition->name;
  if (segment.is_periodic()) return "periodic";
  return is_interface(segment) ? "interface" : segment.link.side == segment.side ? "cut" : "seam";
}

std::vector<std::string> locate_sides(const Domain& domain) {
  std::vector<Segment> interfaces;
  std::ranges::copy_if(domain.segments, std::back_inserter(interfaces), is_interface);
  std::vector<std::string> lines;
  for (int block = 0; block < std::ssize(domain.blocks); ++block) {
    for (const Side side : all_sides) {
      const Segment whole = whole_side(domain.blocks, block, side);
      if (!uncovered(whole, interfaces).empty())
        lines.push_back(side_name(whole) + " " + location_of(domain.blocks[block], side));
    }
  }
  return lines;
}

}  // namespace steadfast
