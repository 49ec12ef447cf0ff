#include "mesh/read/block.hpp"

#include <algorithm>
#include <cmath>

#include "core/error.hpp"

namespace steadfast {
namespace {

/// Departure from a plane, over the size of the block, that single precision explains.
constexpr double flatness = 1e-6;

/// The cosine of the angle between the planes of a wedge: 30 degrees.
constexpr double widest_wedge = 0.866;

/// The places in a block's arrays of the nodes of its first plane.
struct Plane {
  int span;
  Extent size;
  std::size_t step_i;
  std::size_t step_j;
  std::size_t to_last_plane;

  template <class Visit>
  void for_each(const Visit& visit) const {
    for (int j = 0; j < size.nj; ++j)
      for (int i = 0; i < size.ni; ++i) visit(i * step_i + j * step_j);
  }
};

Plane plane_of(const BlockSize& size, int span) {
  const std::array<std::size_t, 3> step{1, static_cast<std::size_t>(size[0]), nodes_in({size[0], size[1], 1})};
  const auto [i, j] = axes_without(span);
  return {span, {size[i], size[j]}, step[i], step[j], (size[span] - 1) * step[span]};
}

/// How far a coordinate ranges within the first plane, and how far it differs between the planes.
struct Variation {
  double within = 0;
  double between = 0;
};

Variation variation_of(const std::vector<double>& values, const Plane& plane) {
  Variation variation;
  plane.for_each([&](std::size_t n) {
    variation.within = std::max(variation.within, std::abs(values[n] - values[0]));
    variation.between = std::max(variation.between, std::abs(values[n] - values[n + plane.to_last_plane]));
  });
  return variation;
}

void require_finite(const FileBlock& block) {
  for (int c = 0; c < 3; ++c) {
    const auto& values = block.coordinates[c];
    const auto bad = std::ranges::find_if(values, [](double value) { return !std::isfinite(value); });
    if (bad == values.end()) continue;
    const auto n = bad - values.begin();
    const auto [ni, nj, nk] = block.size;
    throw InputError("{} of node ({}, {}{}) is {}", "xyz"[c], n % ni + 1, n / ni % nj + 1,
                     nk > 1 ? fmt::format(", {}", n / ni / nj + 1) : "", *bad);
  }
}

Block block_of(const FileBlock& block, const Plane& plane, int vertical) {
  Block flat{Grid(plane.size.ni, plane.size.nj), plane.span};
  Point* node = flat.grid.nodes.data();
  plane.for_each([&](std::size_t n) { *node++ = {block.coordinates[0][n], block.coordinates[vertical][n]}; });
  return flat;
}

/// The coordinate that becomes y, if the planes lie in x-y or x-z and are copies of each other.
std::optional<int> vertical_of(const FileBlock& block, const Plane& plane) {
  std::array<Variation, 3> variation;
  for (int c = 0; c < 3; ++c) variation[c] = variation_of(block.coordinates[c], plane);
  const int vertical = variation[2].within <= variation[1].within ? 1 : 2;
  const double departure =
      std::max({variation[3 - vertical].within, variation[0].between, variation[vertical].between});
  if (departure > flatness * std::max(variation[0].within, variation[vertical].within)) return {};
  return vertical;
}

/// The first plane of a wedge about the x axis, with the radius for y.
std::optional<Block> wedge_of(const FileBlock& block, const Plane& plane) {
  const auto across = [&](std::size_t n) { return Point{block.coordinates[1][n], block.coordinates[2][n]}; };
  std::size_t farthest = 0;
  plane.for_each([&](std::size_t n) { farthest = length(across(n)) > length(across(farthest)) ? n : farthest; });
  const Point first = across(farthest);
  const Point last = across(farthest + plane.to_last_plane);
  if (!(dot(first, last) > widest_wedge * length(first) * length(last))) return {};

  Block flat = block_of(block, plane, 1);
  flat.is_revolved = true;
  Point* node = flat.grid.nodes.data();
  double departure = variation_of(block.coordinates[0], plane).between;
  plane.for_each([&](std::size_t n) {
    const double share = dot(across(n), first) / dot(first, first);
    departure = std::max(
        {departure, length(across(n) - share * first), length(across(n + plane.to_last_plane) - share * last)});
    node++->y = share * length(first);
  });
  if (departure > flatness * std::max(variation_of(block.coordinates[0], plane).within, length(first))) return {};
  // Two parallel planes may be as close as that, but their gap does not close towards the axis.
  if (!(departure < 1e-3 * length(last - first))) return {};
  return flat;
}

}  // namespace

std::string wording_of(const BlockSize& size) {
  return size[2] == 1 ? fmt::format("{}x{}", size[0], size[1]) : fmt::format("{}x{}x{}", size[0], size[1], size[2]);
}

void require_within_limit(std::int64_t nodes) {
  if (nodes > max_file_nodes) throw InputError("the grid has {} nodes; the limit is {}", nodes, max_file_nodes);
}

void require_few_enough_blocks(std::int64_t blocks) {
  if (blocks > max_blocks) throw InputError("the grid announces {} blocks; the limit is {}", blocks, max_blocks);
}

Extent plane_nodes_of(const std::vector<BlockSize>& sizes) {
  double nodes = 0;
  int rows = 1;
  for (const BlockSize& size : sizes) {
    const auto [i, j] = axes_without(static_cast<int>(std::ranges::min_element(size) - size.begin()));
    nodes += static_cast<double>(size[i]) * size[j];
    rows = std::max(rows, size[j]);
  }
  return {static_cast<int>(std::min(nodes / rows, 1e9)), rows};
}

std::vector<Grid> grids_of(const std::vector<Block>& blocks) {
  std::vector<Grid> grids;
  std::ranges::transform(blocks, std::back_inserter(grids), &Block::grid);
  return grids;
}

Block flatten(const FileBlock& block) {
  require_finite(block);
  if (std::ranges::count(block.size, 1) > 1)
    throw InputError("a block of {} nodes is a line, not a grid", wording_of(block.size));
  if (block.coordinates[2].empty()) return block_of(block, plane_of(block.size, 2), 1);

  const int planes = std::ranges::min(block.size);
  if (planes > 2)
    throw InputError("this is a three-dimensional grid of {} nodes; only grids of one or two planes can be solved",
                     wording_of(block.size));
  for (const int span : {2, 1, 0}) {
    if (block.size[span] != planes) continue;
    const Plane plane = plane_of(block.size, span);
    if (auto wedge = planes == 2 ? wedge_of(block, plane) : std::nullopt) return std::move(*wedge);
    if (const auto vertical = vertical_of(block, plane)) return block_of(block, plane, *vertical);
  }
  throw InputError(
      "this grid of {} nodes is three-dimensional: it must lie in the x-y or the x-z plane{}", wording_of(block.size),
      planes == 2 ? ", with its second plane straight behind the first or turned a little about the x axis" : "");
}

void store_condition(Block& block, int span, const NodeBox& box, StoredCondition condition) {
  const std::array nodes{block.grid.ni, block.grid.nj};
  std::array<int, 2> low{};
  std::array<int, 2> high{};
  for (int axis = 0; axis < 2; ++axis) {
    const int index = axes_without(span)[axis];
    std::tie(low[axis], high[axis]) = std::minmax(box.first[index], box.last[index]);
    if (low[axis] < 1 || high[axis] > nodes[axis])
      throw InputError("the range {}:{} of '{}' lies outside the grid, whose nodes are 1:{}", low[axis], high[axis],
                       condition.name, nodes[axis]);
  }
  if ((low[0] == high[0]) == (low[1] == high[1])) return;

  const int normal = low[0] == high[0] ? 0 : 1;
  if (low[normal] != 1 && low[normal] != nodes[normal])
    throw InputError("'{}' lies inside the grid, at {} = {}; conditions must lie on its sides", condition.name,
                     "ij"[normal], low[normal]);
  condition.side = side_of(normal, low[normal] != 1);
  condition.begin = low[1 - normal] - 1;
  condition.end = high[1 - normal] - 1;
  block.conditions.push_back(std::move(condition));
}

}  // namespace steadfast
