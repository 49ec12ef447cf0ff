#include "core/error.hpp"
#include "mesh/conditions/conditions.hpp"
#include "physics/boundary/conditions.hpp"

namespace steadfast {
namespace {

/// A node's distance from the axis, over that of its neighbour inside, which counts as none.
constexpr double on_axis = 1e-3;

bool lies_on_axis(const Grid& grid, Side side, int face) {
  return node_on(grid, side, face).y == 0 && node_on(grid, side, face + 1).y == 0;
}

}  // namespace

void settle_on_axis(Grid& grid) {
  const auto settle = [&](Point& node, Point inside) {
    if (std::abs(node.y) < on_axis * inside.y) node.y = 0;
  };
  for (int i = 0; i < grid.ni; ++i) {
    settle(grid(i, 0), grid(i, 1));
    settle(grid(i, grid.nj - 1), grid(i, grid.nj - 2));
  }
  for (int j = 0; j < grid.nj; ++j) {
    settle(grid(0, j), grid(1, j));
    settle(grid(grid.ni - 1, j), grid(grid.ni - 2, j));
  }
  for (int j = 0; j < grid.nj; ++j)
    for (int i = 0; i < grid.ni; ++i)
      if (grid(i, j).y < 0)
        throw InputError(
            "node ({}, {}), at x = {:.6g}, has the negative radius y = {:.6g}; an axisymmetric flow needs the half of "
            "the grid above the x axis",
            i + 1, j + 1, grid(i, j).x, grid(i, j).y);
}

void add_axis(const Grid& grid, Side side, SideConditions& given) {
  bool is_axis = given.empty();
  for (int face = 0; face < faces_along(side, grid.cells()); ++face)
    is_axis = is_axis && lies_on_axis(grid, side, face);
  if (is_axis) given.rest = Segment{side, 0, 0, Conditions::choose<Axis>()};
}

void check_axis(const Domain& domain) {
  for (const Segment& segment : domain.segments) {
    const std::string place = fmt::format("'{}' on {}", wording_of(segment), side_name(segment));
    if (!domain.is_axisymmetric) {
      if (segment.condition->is_axis)
        throw InputError("{} needs flow.geometry = axisymmetric; a planar flow has 'symmetry'", place);
      continue;
    }
    if (std::abs(segment.link.shift.y) > 1e-6 * length(segment.link.shift))
      throw InputError("{} repeats along the radius; an axisymmetric flow can only be periodic along x", place);
    for (int face = segment.begin; face < segment.end; ++face) {
      const bool is_on_axis = lies_on_axis(domain.blocks[segment.block], segment.side, face);
      if (is_on_axis && !segment.condition->is_symmetry)
        throw InputError("{} lies on the axis at nodes {}:{}, where the condition is 'axis'", place, face + 1,
                         face + 2);
      if (!is_on_axis && segment.condition->is_axis)
        throw InputError("{} leaves the axis y = 0 at nodes {}:{}", place, face + 1, face + 2);
    }
  }
}

}  // namespace steadfast
