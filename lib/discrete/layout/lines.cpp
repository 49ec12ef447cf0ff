#include "discrete/layout/lines.hpp"

#include <algorithm>
#include <optional>

#include "mesh/outline.hpp"

namespace steadfast {
namespace {

/// The axes that continue the first block's axis j through the connections, as far as they can.
std::vector<int> continued_axes(const Domain& domain) {
  std::vector<int> axes(domain.blocks.size(), -1);
  for (int& seed : axes) {
    if (seed >= 0) continue;
    seed = 1;
    for (bool grew = true; grew;) {
      grew = false;
      for (const Segment& segment : domain.segments) {
        if (!segment.is_connection() || axes[segment.block] < 0 || axes[segment.link.block] >= 0) continue;
        axes[segment.link.block] = axes[segment.block] ^ axis_of(segment.side) ^ axis_of(segment.link.side);
        grew = true;
      }
    }
  }
  return axes;
}

/// The axis along which a block's cells are thinner, in the geometric mean.
int thin_axis(const Grid& grid) {
  double sum = 0;
  for (int j = 0; j + 1 < grid.nj; ++j) {
    for (int i = 0; i + 1 < grid.ni; ++i)
      sum += std::log(length(grid(i + 1, j) - grid(i, j)) / length(grid(i, j + 1) - grid(i, j)));
  }
  return sum < 0 ? 0 : 1;
}

}  // namespace

bool are_aligned(const std::vector<Segment>& segments, const std::vector<int>& axes) {
  return std::ranges::all_of(segments, [&](const Segment& segment) {
    return !segment.is_connection() ||
           (axes[segment.block] == axis_of(segment.side)) == (axes[segment.link.block] == axis_of(segment.link.side));
  });
}

// Where the blocks' lines fall into two families, as in one block, the family that leaves the greater length of wall is
// taken. Round a node of three or five cells they do not, and each block chooses for itself.
std::vector<int> wall_normal_axes(const Domain& domain) {
  std::vector<int> axes = continued_axes(domain);
  std::vector<std::array<double, 2>> walls(domain.blocks.size());
  std::array<double, 2> left_by_family{};
  for (const Segment& segment : domain.segments) {
    if (!segment.condition->is_wall) continue;
    for (const OutlineFace& face : faces_of(domain.blocks, segment)) {
      walls[segment.block][axis_of(segment.side)] += face.size();
      left_by_family[axis_of(segment.side) == axes[segment.block] ? 1 : 0] += face.size();
    }
  }
  const auto longer = [](const std::array<double, 2>& lengths) { return lengths[0] > 1.001 * lengths[1] ? 0 : 1; };
  const bool has_families = are_aligned(domain.segments, axes);
  for (std::size_t block = 0; block < axes.size(); ++block) {
    axes[block] = has_families                            ? axes[block] ^ (1 - longer(left_by_family))
                  : walls[block][0] + walls[block][1] > 0 ? longer(walls[block])
                                                          : thin_axis(domain.blocks[block]);
  }
  return axes;
}

Lines::Lines(const std::vector<Extent>& blocks, const std::vector<Segment>& segments, std::vector<int> axes)
    : axes_(std::move(axes)) {
  const Connectivity connectivity(blocks, segments);
  const auto after = [&](Stretch stretch) -> std::optional<Stretch> {
    const int axis = axes_[stretch.block];
    const Side end = side_of(axis, !stretch.backward);
    Heading heading{connectivity.behind(stretch.block, end, stretch.grid_line), end, side_of(1 - axis, false)};
    if (!connectivity.advance(heading) || axis_of(heading.ahead) != axes_[heading.cell.block]) return std::nullopt;
    return Stretch{heading.cell.block, heading.cell.index[1 - axis_of(heading.ahead)], !is_max(heading.ahead)};
  };
  const auto place = [&](Stretch stretch) -> int& { return places_[stretch.block][stretch.grid_line]; };
  for (std::size_t block = 0; block < blocks.size(); ++block)
    places_.emplace_back(faces_along(side_of(axes_[block], false), blocks[block]), -1);

  for (int block = 0; block < std::ssize(blocks); ++block) {
    for (int grid_line = 0; grid_line < std::ssize(places_[block]); ++grid_line) {
      const Stretch seed{block, grid_line, false};
      if (place(seed) >= 0) continue;
      const auto is_seed = [&](Stretch stretch) { return stretch.block == block && stretch.grid_line == grid_line; };
      Stretch end = seed;
      for (auto next = after(end); next && !is_seed(*next); next = after(end)) end = *next;
      const bool alone = is_seed(end) && (!after({block, grid_line, true}) || after(end));
      std::optional<Stretch> stretch = Stretch{end.block, end.grid_line, alone ? false : !end.backward};
      for (; stretch && place(*stretch) < 0; stretch = after(*stretch)) {
        place(*stretch) = static_cast<int>(stretches_.size());
        stretches_.push_back(*stretch);
        firsts_.push_back(firsts_.back() +
                          faces_along(side_of(1 - axes_[stretch->block], false), blocks[stretch->block]));
      }
      first_stretches_.push_back(static_cast<int>(stretches_.size()));
    }
  }
}

int Lines::line_of(std::int64_t number) const {
  const auto stretch = std::ranges::upper_bound(firsts_, number) - firsts_.begin() - 1;
  return static_cast<int>(std::ranges::upper_bound(first_stretches_, stretch) - first_stretches_.begin()) - 1;
}

std::int64_t Lines::number(const BlockCell& cell) const {
  const int axis = axes_[cell.block];
  const int place = places_[cell.block][cell.index[1 - axis]];
  return stretches_[place].backward ? firsts_[place + 1] - 1 - cell.index[axis] : firsts_[place] + cell.index[axis];
}

BlockCell Lines::cell_of(std::int64_t number) const {
  const auto place = std::ranges::upper_bound(firsts_, number) - firsts_.begin() - 1;
  const Stretch stretch = stretches_[place];
  BlockCell cell{stretch.block, {stretch.grid_line, stretch.grid_line}};
  cell.index[axes_[stretch.block]] =
      static_cast<int>(stretch.backward ? firsts_[place + 1] - 1 - number : number - firsts_[place]);
  return cell;
}

}  // namespace steadfast
