#include <algorithm>
#include <array>
#include <cstdint>
#include <numbers>

#include "core/error.hpp"
#include "mesh/describe.hpp"
#include "mesh/outline.hpp"

namespace steadfast {
namespace {

/// Products of a few coordinates must not overflow.
constexpr double max_coordinate = 1e30;

/// Area over the square of a diagonal below which only round-off is left.
constexpr double least_thickness = 1e-15;

/// 1 where i, j are right-handed in most cells, else -1.
int handedness_of(const Grid& grid) {
  std::int64_t votes = 0;
  for (int j = 0; j + 1 < grid.nj; ++j)
    for (int i = 0; i + 1 < grid.ni; ++i) votes += grid.signed_area(i, j) < 0 ? -1 : 1;
  return votes < 0 ? -1 : 1;
}

/// What is wrong with a cell, or null.
const char* fault_of(const Grid& grid, int i, int j, int handedness) {
  const std::array edges{grid(i + 1, j) - grid(i, j), grid(i + 1, j + 1) - grid(i + 1, j),
                         grid(i, j + 1) - grid(i + 1, j + 1), grid(i, j) - grid(i, j + 1)};
  int reflex_corners = 0;
  for (int k = 0; k < 4; ++k) {
    if (dot(edges[k], edges[k]) == 0) return "is degenerate: two of its nodes coincide";
    reflex_corners += handedness * cross(edges[k], edges[(k + 1) % 4]) < 0 ? 1 : 0;
  }
  const double area = handedness * grid.signed_area(i, j);
  if (area < 0 || reflex_corners > 1) return "is folded";
  const Point diagonal = edges[0] + edges[1];
  return area <= least_thickness * dot(diagonal, diagonal) ? "is degenerate: it has no area" : nullptr;
}

void check_nodes(const Grid& grid) {
  for (int j = 0; j < grid.nj; ++j)
    for (int i = 0; i < grid.ni; ++i) {
      const auto [x, y] = grid(i, j);
      if (std::abs(x) <= max_coordinate && std::abs(y) <= max_coordinate) continue;
      throw InputError("node ({}, {}) lies at ({}, {}); coordinates must be numbers below {}", i + 1, j + 1, x, y,
                       max_coordinate);
    }
}

struct CellValue {
  double value = 0;
  int i = 0;
  int j = 0;
  int block = -1;  ///< named only if there are several
};

std::string place_of(const CellValue& cell) {
  return fmt::format("cell ({}, {}){}", cell.i + 1, cell.j + 1,
                     cell.block < 0 ? "" : fmt::format(" of block {}", cell.block + 1));
}

struct Tally {
  CellValue least{HUGE_VAL};
  CellValue most{-HUGE_VAL};
  double sum = 0;
  std::int64_t count = 0;

  void add(const CellValue& cell) {
    if (cell.value < least.value) least = cell;
    if (cell.value > most.value) most = cell;
    sum += cell.value;
    ++count;
  }
  std::string range() const {
    return fmt::format("{:.3g} in {} to {:.3g} in {}", least.value, place_of(least), most.value, place_of(most));
  }
  std::string worst() const {
    return fmt::format("mean {:.3g}, worst {:.3g} in {}", sum / static_cast<double>(count), most.value, place_of(most));
  }
};

/// The lines that join the middles of a cell's opposite faces.
Point along_i(const Grid& g, int i, int j) { return 0.5 * (g(i + 1, j) - g(i, j) + g(i + 1, j + 1) - g(i, j + 1)); }
Point along_j(const Grid& g, int i, int j) { return 0.5 * (g(i, j + 1) - g(i, j) + g(i + 1, j + 1) - g(i + 1, j)); }

double ratio(Point a, Point b) { return std::max(length(a) / length(b), length(b) / length(a)); }

void report_cells(const Domain& domain, std::vector<std::string>& lines) {
  Tally area, aspect, skewness, stretching_i, stretching_j;
  for (int number = 0; number < std::ssize(domain.blocks); ++number) {
    const Grid& grid = domain.blocks[number];
    const int block = domain.has_several_blocks() ? number : -1;
    for (int j = 0; j + 1 < grid.nj; ++j)
      for (int i = 0; i + 1 < grid.ni; ++i) {
        const Point a = along_i(grid, i, j);
        const Point b = along_j(grid, i, j);
        area.add({std::abs(grid.signed_area(i, j)), i, j, block});
        aspect.add({ratio(a, b), i, j, block});
        skewness.add({std::atan2(std::abs(dot(a, b)), std::abs(cross(a, b))) * 180 / std::numbers::pi, i, j, block});
        if (i > 0) stretching_i.add({ratio(a, along_i(grid, i - 1, j)), i, j, block});
        if (j > 0) stretching_j.add({ratio(b, along_j(grid, i, j - 1)), i, j, block});
      }
  }
  lines.push_back("cell area: " + area.range());
  lines.push_back("aspect ratio: " + aspect.worst());
  lines.push_back("skewness, in degrees from a right angle: " + skewness.worst());
  if (stretching_i.count > 0) lines.push_back("stretching along i: " + stretching_i.worst());
  if (stretching_j.count > 0) lines.push_back("stretching along j: " + stretching_j.worst());
}

std::vector<OutlineFace> faces_under(const Domain& domain, bool ConditionTraits::*trait) {
  std::vector<OutlineFace> faces;
  for (const Segment& segment : domain.segments)
    if ((*segment.condition).*trait) std::ranges::copy(faces_of(domain.blocks, segment), std::back_inserter(faces));
  return faces;
}

CellValue behind(const Domain& domain, const OutlineFace& face, double value) {
  return {value, face.cell[0], face.cell[1], domain.has_several_blocks() ? face.block : -1};
}

void report_boundaries(const Domain& domain, std::vector<std::string>& lines) {
  const auto walls = faces_under(domain, &ConditionTraits::is_wall);
  if (walls.empty()) return;
  Tally spacing;
  for (const OutlineFace& wall : walls) spacing.add(behind(domain, wall, wall.depth));
  lines.push_back("wall spacing: " + spacing.range());

  Tally distance;
  for (const OutlineFace& far : faces_under(domain, &ConditionTraits::is_far_field)) {
    double nearest = HUGE_VAL;
    for (const OutlineFace& wall : walls)
      nearest = std::min({nearest, length(far.from - wall.from), length(far.to - wall.to)});
    distance.add(behind(domain, far, nearest));
  }
  if (distance.count > 0) lines.push_back("distance of the far field from the walls: " + distance.range());
}

}  // namespace

std::vector<std::array<int, 2>> folded_cells(const Grid& grid) {
  const int handedness = handedness_of(grid);
  std::vector<std::array<int, 2>> cells;
  for (int j = 0; j + 1 < grid.nj; ++j) {
    for (int i = 0; i + 1 < grid.ni; ++i) {
      if (fault_of(grid, i, j, handedness) != nullptr) cells.push_back({i, j});
    }
  }
  return cells;
}

void check_cells(const Grid& grid) {
  check_nodes(grid);
  const auto folded = folded_cells(grid);
  if (folded.empty()) return;
  const auto [i, j] = folded[0];
  throw InputError("cell ({}, {}), near x = {:.6g}, y = {:.6g}, {}{}", i + 1, j + 1, grid(i, j).x, grid(i, j).y,
                   fault_of(grid, i, j, handedness_of(grid)),
                   folded.size() > 1 ? fmt::format(" ({} bad cells in all)", folded.size()) : "");
}

std::vector<std::string> quality_report(const Domain& domain) {
  std::vector<std::string> lines;
  for (const Grid& grid : domain.blocks) {
    lines.push_back(fmt::format("size{}: {}x{} nodes, {} cells, {}-handed",
                                domain.has_several_blocks() ? fmt::format(" of block {}", lines.size() + 1) : "",
                                grid.ni, grid.nj, (grid.ni - 1) * (grid.nj - 1),
                                handedness_of(grid) > 0 ? "right" : "left"));
  }
  std::vector<Point> rim;
  std::ranges::transform(outline_of(domain.blocks), std::back_inserter(rim), &OutlineFace::from);
  const auto [left, right] = std::ranges::minmax(rim, {}, &Point::x);
  const auto [bottom, top] = std::ranges::minmax(rim, {}, &Point::y);
  lines.push_back(
      fmt::format("extent: x from {:.6g} to {:.6g}, y from {:.6g} to {:.6g}", left.x, right.x, bottom.y, top.y));
  report_cells(domain, lines);
  report_boundaries(domain, lines);
  return lines;
}

}  // namespace steadfast
