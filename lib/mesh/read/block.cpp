#include "mesh/read/block.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/error.hpp"

namespace steadfast {
namespace {

/// Departure from a plane, over the size of the block, that single precision explains.
constexpr double flatness = 1e-6;

/// One coordinate of one plane of a block.
std::vector<double> slice(const FileBlock& block, int coordinate, int span, int plane) {
  const std::array<std::size_t, 3> stride{1, static_cast<std::size_t>(block.size[0]),
                                          static_cast<std::size_t>(block.size[0]) * block.size[1]};
  const int fast = span == 0 ? 1 : 0;
  const int slow = span == 2 ? 1 : 2;
  const double* first = block.coordinates[coordinate].data() + plane * stride[span];
  std::vector<double> values;
  values.reserve(static_cast<std::size_t>(block.size[fast]) * block.size[slow]);
  for (int j = 0; j < block.size[slow]; ++j)
    for (int i = 0; i < block.size[fast]; ++i) values.push_back(first[i * stride[fast] + j * stride[slow]]);
  return values;
}

double spread(const std::vector<double>& values) {
  const auto [low, high] = std::ranges::minmax(values);
  return high - low;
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

Block block_of(const BlockSize& size, int span, const std::vector<double>& x, const std::vector<double>& y) {
  Block block{Grid(size[span == 0 ? 1 : 0], size[span == 2 ? 1 : 2]), span, {}};
  for (std::size_t n = 0; n < x.size(); ++n) block.grid.nodes[n] = {x[n], y[n]};
  return block;
}

/// The block without the index `span`, if its planes lie in x-y or x-z and are copies of each other.
std::optional<Block> without_span(const FileBlock& block, int span) {
  const std::array plane{slice(block, 0, span, 0), slice(block, 1, span, 0), slice(block, 2, span, 0)};
  const std::array extent{spread(plane[0]), spread(plane[1]), spread(plane[2])};
  const double tolerance = flatness * std::ranges::max(extent);
  const int vertical = extent[2] <= extent[1] ? 1 : 2;
  if (extent[3 - vertical] > tolerance || extent[0] == 0) return {};
  const auto close = [&](double a, double b) { return std::abs(a - b) <= tolerance; };
  if (block.size[span] == 2)
    for (const int c : {0, vertical})
      if (!std::ranges::equal(plane[c], slice(block, c, span, 1), close)) return {};
  return block_of(block.size, span, plane[0], plane[vertical]);
}

}  // namespace

std::string wording_of(const BlockSize& size) {
  return size[2] == 1 ? fmt::format("{}x{}", size[0], size[1]) : fmt::format("{}x{}x{}", size[0], size[1], size[2]);
}

Block flatten(const FileBlock& block) {
  require_finite(block);
  if (std::ranges::count(block.size, 1) > 1)
    throw InputError("a block of {} nodes is a line, not a grid", wording_of(block.size));
  if (block.coordinates[2].empty()) return block_of(block.size, 2, block.coordinates[0], block.coordinates[1]);

  const int planes = std::ranges::min(block.size);
  if (planes > 2)
    throw InputError("this is a three-dimensional grid of {} nodes; only grids of one or two planes can be solved",
                     wording_of(block.size));
  for (const int span : {2, 1, 0}) {
    if (block.size[span] != planes) continue;
    if (auto flat = without_span(block, span)) return std::move(*flat);
  }
  throw InputError("this grid of {} nodes is three-dimensional: it must lie in the x-y or the x-z plane{}",
                   wording_of(block.size), planes == 2 ? ", with its second plane straight behind the first" : "");
}

}  // namespace steadfast
