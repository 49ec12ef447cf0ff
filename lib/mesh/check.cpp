#include "mesh/check.hpp"

#include <array>
#include <cstdint>

#include "core/error.hpp"

namespace steadfast {
namespace {

/// Products of a few coordinates must not overflow.
constexpr double max_coordinate = 1e30;

/// Area over the square of a diagonal below which only round-off is left.
constexpr double least_thickness = 1e-15;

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

}  // namespace

int handedness_of(const Grid& grid) {
  std::int64_t votes = 0;
  for (int j = 0; j + 1 < grid.nj; ++j)
    for (int i = 0; i + 1 < grid.ni; ++i) votes += grid.signed_area(i, j) < 0 ? -1 : 1;
  return votes < 0 ? -1 : 1;
}

void check_cells(const Grid& grid) {
  check_nodes(grid);

  const int handedness = handedness_of(grid);
  std::string first;
  std::int64_t faults = 0;
  for (int j = 0; j + 1 < grid.nj; ++j)
    for (int i = 0; i + 1 < grid.ni; ++i) {
      const char* fault = fault_of(grid, i, j, handedness);
      if (fault != nullptr && faults++ == 0)
        first = fmt::format("cell ({}, {}), near x = {:.6g}, y = {:.6g}, {}", i + 1, j + 1, grid(i, j).x, grid(i, j).y,
                            fault);
    }
  if (faults > 0) throw InputError("{}{}", first, faults > 1 ? fmt::format(" ({} bad cells in all)", faults) : "");
}

void check_grid(const Grid& grid) {
  if (grid.ni < 3 || grid.nj < 3)
    throw InputError("the grid has {}x{} nodes; at least 3x3 are needed", grid.ni, grid.nj);
  check_cells(grid);
}

}  // namespace steadfast
