#include <algorithm>
#include <iterator>
#include <tuple>
#include <utility>

#include "core/error.hpp"
#include "mesh/connectivity.hpp"
#include "mesh/outline.hpp"
#include "physics/boundary/conditions.hpp"

namespace steadfast {
namespace {

void separate(std::vector<int>& partners, int face) {
  if (partners[face] < 0) return;
  partners[partners[face]] = -1;
  partners[face] = -1;
}

/// The two walls of a cusp come closer than any tolerance. Their gap opens smoothly, by the cube of the node's number
/// at most, whereas at the true end of a cut it jumps from round-off to the thickness of the body.
void open_cusps(const std::vector<OutlineFace>& faces, std::vector<int>& partners) {
  constexpr double smooth_growth = 30;
  for (int n = static_cast<int>(faces.size()) - 2; n >= 0; --n) {
    const int m = partners[n];
    if (m < 1 || partners[n + 1] >= 0 || faces[n + 1].side != faces[n].side || faces[m - 1].block != faces[m].block)
      continue;
    const double before = length(faces[n].from - faces[m].to);
    const double gap = length(faces[n].to - faces[m].from);
    const double after = length(faces[n + 1].to - faces[m - 1].from);
    if (gap > before && after < smooth_growth * gap) separate(partners, n);
  }
}

/// Whether a connection of one face continues `run`.
bool continues(const Segment& run, const Segment& face) {
  const int expected = run.link.reversed ? run.link.begin - 1 : run.link.begin + run.end - run.begin;
  // A side that folds onto itself is two ranges.
  const bool folds = face.link.block == face.block && face.link.side == face.side && face.link.begin == face.begin - 1;
  return run.shares_side_with(face) && run.end == face.begin && run.link.block == face.link.block &&
         run.link.side == face.link.side && face.link.begin == expected && !folds;
}

std::vector<Segment> runs_of(std::vector<Segment> faces) {
  sort_segments(faces);
  std::vector<Segment> runs;
  for (const Segment& face : faces) {
    if (runs.empty() || !continues(runs.back(), face)) {
      runs.push_back(face);
    } else {
      runs.back().end = face.end;
      runs.back().link.begin = std::min(runs.back().link.begin, face.link.begin);
    }
  }
  return runs;
}

/// The connection of one face to another.
Segment connection(std::span<const Grid> blocks, const OutlineFace& here, const OutlineFace& there, Point shift = {}) {
  Segment segment = whole_side(blocks, here.block, here.side, {.condition = Conditions::choose<Connection>()});
  segment.begin = here.index;
  segment.end = here.index + 1;
  segment.link = {there.side, there.index, here.forward == there.forward, shift, there.block};
  return segment;
}

/// The connections, both ways, between the faces that lie `shift` apart.
std::vector<Segment> pairs_at(std::span<const Grid> blocks, const std::vector<OutlineFace>& faces, Point shift) {
  std::vector<OutlineFace> both = faces;
  for (OutlineFace face : faces) {
    face.from = face.from + shift;
    face.to = face.to + shift;
    both.push_back(face);
  }
  const std::vector<int> partners = find_partners(both);
  std::vector<Segment> pairs;
  for (int n = 0; n < std::ssize(faces); ++n) {
    if (partners[n] < std::ssize(faces)) continue;
    const OutlineFace& there = faces[partners[n] - faces.size()];
    pairs.push_back(connection(blocks, faces[n], there, shift));
    pairs.push_back(connection(blocks, there, faces[n], Point{} - shift));
  }
  return runs_of(std::move(pairs));
}

int faces_in(const std::vector<Segment>& segments) {
  int count = 0;
  for (const Segment& segment : segments) count += segment.end - segment.begin;
  return count;
}

/// Of the shifts that bring an end of one range to the start of another, the first that pairs the most faces, and among
/// them all those of the first range. On even spacing a shorter shift pairs some faces too.
std::vector<Segment> best_pairs(std::span<const Grid> blocks, const std::vector<Segment>& open) {
  const auto node = [&](const Segment& range, int k) { return node_on(blocks[range.block], range.side, k); };
  std::vector<OutlineFace> faces;
  for (const Segment& range : open) std::ranges::copy(faces_of(blocks, range), std::back_inserter(faces));
  std::vector<Segment> best;
  for (const Segment& here : open) {
    for (const Segment& there : open) {
      for (const auto& [ours, theirs] :
           {std::pair{here.begin, there.begin}, {here.begin, there.end}, {here.end, there.end}}) {
        if (&there <= &here) continue;
        const std::vector<Segment> pairs = pairs_at(blocks, faces, node(here, ours) - node(there, theirs));
        if (faces_in(pairs) > faces_in(best) && uncovered(open[0], pairs).empty()) best = pairs;
        if (faces_in(best) == std::ssize(faces)) return best;
      }
    }
  }
  return best;
}

/// Moves each pair of connected nodes to their middle.
bool snap_pairs(std::span<Grid> blocks, const std::vector<Segment>& segments) {
  const auto node_at = [&](int block, Side side, int k) -> Point& {
    const auto [i, j] = index_on(blocks[block], side, k);
    return blocks[block](i, j);
  };
  bool moved = false;
  for (const Segment& segment : segments) {
    const Link& link = segment.link;
    if (!segment.is_connection() ||
        std::tuple(segment.block, segment.side, segment.begin) < std::tuple(link.block, link.side, link.begin))
      continue;
    for (int k = segment.begin; k <= segment.end; ++k) {
      Point& here = node_at(segment.block, segment.side, k);
      Point& there = node_at(link.block, link.side, segment.node_beyond(k));
      const Point gap = here - (there + link.shift);
      if (gap.x == 0 && gap.y == 0) continue;
      there = there + 0.5 * gap;
      here = there + link.shift;
      moved = true;
    }
  }
  return moved;
}

}  // namespace

void sort_segments(std::vector<Segment>& segments) {
  std::ranges::sort(segments, {}, [](const Segment& s) { return std::tuple(s.block, s.side, s.begin); });
}

std::span<const Segment> segments_of(int block, const std::vector<Segment>& sorted) {
  return {std::ranges::lower_bound(sorted, block, {}, &Segment::block),
          std::ranges::upper_bound(sorted, block, {}, &Segment::block)};
}

std::vector<Segment> on_side_of(const Segment& range, const std::vector<Segment>& sorted) {
  std::vector<Segment> found;
  for (const Segment& segment : segments_of(range.block, sorted)) {
    if (segment.side == range.side) found.push_back(segment);
  }
  return found;
}

std::vector<Segment> uncovered(Segment range, const std::vector<Segment>& sorted) {
  std::vector<Segment> parts;
  for (const Segment& other : on_side_of(range, sorted)) {
    Segment part = range;
    part.end = std::min(range.end, other.begin);
    if (part.begin < part.end) parts.push_back(part);
    range.begin = std::max(range.begin, other.end);
  }
  if (range.begin < range.end) parts.push_back(range);
  return parts;
}

std::vector<Segment> find_connections(std::span<const Grid> blocks, const std::vector<Segment>& closed) {
  const std::vector<OutlineFace> faces = outline_of(blocks);
  std::vector<int> partners = find_partners(faces);
  open_cusps(faces, partners);
  const Connectivity closures(cells_of(blocks), closed);
  for (int n = 0; n < std::ssize(faces); ++n) {
    if (closures.segment_at({faces[n].block, faces[n].cell}, faces[n].side) != nullptr) separate(partners, n);
  }
  std::vector<Segment> connected;
  for (std::size_t n = 0; n < faces.size(); ++n) {
    if (partners[n] >= 0) connected.push_back(connection(blocks, faces[n], faces[partners[n]]));
  }
  return runs_of(std::move(connected));
}

void pair_periodic(std::span<const Grid> blocks, std::vector<Segment>& periodic) {
  std::vector<Segment> open = std::exchange(periodic, {});
  while (!open.empty()) {
    const std::vector<Segment> pairs = best_pairs(blocks, open);
    if (const Segment& here = open[0]; pairs.empty())
      throw InputError(
          "{}: periodic {}:{} has no partner: the opposite side needs a periodic range of {} "
          "nodes that is a translated copy of it",
          key_of(here), here.begin + 1, here.end + 1, here.end - here.begin + 1);
    periodic.insert(periodic.end(), pairs.begin(), pairs.end());
    for (const Segment& range : std::exchange(open, {}))
      std::ranges::copy(uncovered(range, pairs), std::back_inserter(open));
  }
}

bool snap_connections(std::span<Grid> blocks, const std::vector<Segment>& segments) {
  // Where three or more blocks share a node, each pass at least halves what is left of their differences.
  const int most_passes = blocks.size() == 1 ? 1 : 60;
  int passes = 0;
  while (passes < most_passes && snap_pairs(blocks, segments)) ++passes;
  return passes > 0;
}

}  // namespace steadfast
