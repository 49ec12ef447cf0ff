#include "discrete/layout/lines.hpp"

#include <algorithm>
#include <optional>
#include <set>
#include <utility>

#include "mesh/outline.hpp"

namespace steadfast {
namespace {

constexpr int undecided = -1;

/// Gives each undecided block the axis that continues the lines of its neighbours over the most faces. The block with
/// the most such faces goes first, and one that has none takes j.
std::vector<int> continued(std::vector<int> axes, const std::vector<Segment>& segments) {
  std::vector<std::array<int, 2>> faces(axes.size());
  std::set<std::pair<int, int>> waiting;  // minus the faces, and the block
  const auto entry_of = [&](int block) { return std::pair{-std::ranges::max(faces[block]), block}; };
  const auto tell_neighbours = [&](int block) {
    for (const Segment& segment : segments_of(block, segments)) {
      const int next = segment.link.block;
      if (!segment.is_connection() || waiting.erase(entry_of(next)) == 0) continue;
      faces[next][axes[block] ^ axis_of(segment.side) ^ axis_of(segment.link.side)] += segment.end - segment.begin;
      waiting.insert(entry_of(next));
    }
  };
  for (int block = 0; block < std::ssize(axes); ++block) {
    if (axes[block] == undecided) waiting.insert(entry_of(block));
  }
  for (int block = 0; block < std::ssize(axes); ++block) {
    if (axes[block] != undecided) tell_neighbours(block);
  }
  while (!waiting.empty()) {
    const int block = waiting.extract(waiting.begin()).value().second;
    axes[block] = faces[block][0] > faces[block][1] ? 0 : 1;
    tell_neighbours(block);
  }
  return axes;
}

}  // namespace

bool are_aligned(const std::vector<Segment>& segments, const std::vector<int>& axes) {
  return std::ranges::all_of(segments, [&](const Segment& segment) {
    return !segment.is_connection() ||
           (axes[segment.block] == axis_of(segment.side)) == (axes[segment.link.block] == axis_of(segment.link.side));
  });
}

// Where the blocks' lines fall into two families, as in one block, the family that leaves the greater length of wall is
// taken. Round a node of three or five cells they do not: each block on a wall chooses for itself, and the others
// continue its lines.
std::vector<int> wall_normal_axes(const Domain& domain) {
  std::vector<int> axes = continued(std::vector(domain.blocks.size(), undecided), domain.segments);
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
                                                          : undecided;
  }
  return continued(axes, domain.segments);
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
  const auto place = [&](Stretch stretch) { return places_[stretch.block][stretch.grid_line]; };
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
      for (; stretch && place(*stretch) < 0; stretch = after(*stretch))
        add(*stretch, faces_along(side_of(1 - axes_[stretch->block], false), blocks[stretch->block]));
      first_stretches_.push_back(static_cast<int>(stretches_.size()));
    }
  }
}

void Lines::reorder(const std::vector<int>& order) {
  const std::vector<Stretch> stretches = std::exchange(stretches_, {});
  const std::vector<std::int64_t> firsts = std::exchange(firsts_, {0});
  const std::vector<int> first_stretches = std::exchange(first_stretches_, {0});
  for (const int line : order) {
    for (int k = first_stretches[line]; k < first_stretches[line + 1]; ++k)
      add(stretches[k], firsts[k + 1] - firsts[k]);
    first_stretches_.push_back(static_cast<int>(stretches_.size()));
  }
}

void Lines::add(Stretch stretch, std::int64_t cells) {
  places_[stretch.block][stretch.grid_line] = static_cast<int>(stretches_.size());
  stretches_.push_back(stretch);
  firsts_.push_back(firsts_.back() + cells);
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
