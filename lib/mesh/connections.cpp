#include "mesh/connections.hpp"

#include <algorithm>
#include <tuple>

#include "core/error.hpp"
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
    if (m < 1 || partners[n + 1] >= 0 || faces[n + 1].side != faces[n].side) continue;
    const double before = length(faces[n].from - faces[m].to);
    const double gap = length(faces[n].to - faces[m].from);
    const double after = length(faces[n + 1].to - faces[m - 1].from);
    if (gap > before && after < smooth_growth * gap) separate(partners, n);
  }
}

bool is_reversed(Side a, Side b) { return walks_forward(a) == walks_forward(b); }

/// Whether a connection of one face continues `run`.
bool continues(const Segment& run, const Segment& face) {
  const int expected = run.link.reversed ? run.link.begin - 1 : run.link.begin + run.end - run.begin;
  // A side that folds onto itself is two ranges.
  const bool folds = face.link.side == face.side && face.link.begin == face.begin - 1;
  return run.side == face.side && run.end == face.begin && run.link.side == face.link.side &&
         face.link.begin == expected && !folds;
}

std::vector<Segment> runs_of(std::vector<Segment> faces) {
  std::ranges::sort(faces, {}, [](const Segment& face) { return std::tuple(face.side, face.begin); });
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

/// The link from `here` to `there`, if the two are translated copies that face each other.
std::optional<Link> translation(const Grid& grid, const Segment& here, const Segment& there) {
  const int count = here.end - here.begin;
  if (there.end - there.begin != count) return {};
  Link link{there.side, there.begin, is_reversed(here.side, there.side), {}};
  link.shift =
      node_on(grid, here.side, here.begin) - node_on(grid, there.side, link.reversed ? there.end : there.begin);
  for (int k = 0; k < count; ++k) {
    const int other = link.reversed ? there.end - 1 - k : there.begin + k;
    if (!meets(face_on(grid, here.side, here.begin + k), face_on(grid, there.side, other), link.shift)) return {};
  }
  return link;
}

Point& node_at(Grid& grid, Side side, int k) {
  return axis_of(side) == 0 ? grid(is_max(side) ? grid.ni - 1 : 0, k) : grid(k, is_max(side) ? grid.nj - 1 : 0);
}

}  // namespace

std::vector<Segment> find_connections(const Grid& grid, const std::vector<Segment>& closed) {
  const std::vector<OutlineFace> faces = outline_of(grid);
  std::vector<int> partners = find_partners(faces);
  open_cusps(faces, partners);
  for (int n = 0; n < std::ssize(faces); ++n) {
    const auto holds = [&](const Segment& s) {
      return s.side == faces[n].side && s.begin <= faces[n].index && faces[n].index < s.end;
    };
    if (partners[n] >= 0 && std::ranges::any_of(closed, holds)) separate(partners, n);
  }

  std::vector<Segment> connected;
  for (std::size_t n = 0; n < faces.size(); ++n) {
    if (partners[n] < 0) continue;
    const OutlineFace& here = faces[n];
    const OutlineFace& there = faces[partners[n]];
    const Link link{there.side, there.index, is_reversed(here.side, there.side), {}};
    connected.push_back({here.side, here.index, here.index + 1, Conditions::choose<Connection>(), {}, link});
  }
  return runs_of(std::move(connected));
}

void pair_periodic(const Grid& grid, std::vector<Segment>& periodic) {
  std::vector<bool> paired(periodic.size());
  for (std::size_t a = 0; a < periodic.size(); ++a) {
    Segment& here = periodic[a];
    for (std::size_t b = a + 1; b < periodic.size() && !paired[a]; ++b) {
      const auto link = paired[b] ? std::nullopt : translation(grid, here, periodic[b]);
      if (!link) continue;
      here.link = *link;
      periodic[b].link = {here.side, here.begin, link->reversed, Point{} - link->shift};
      paired[a] = paired[b] = true;
    }
    if (!paired[a])
      throw InputError(
          "boundary.{}: periodic {}:{} has no partner: the opposite side needs a periodic range of {} "
          "nodes that is a translated copy of it",
          name_of(here.side), here.begin + 1, here.end + 1, here.end - here.begin + 1);
  }
}

bool snap_connections(Grid& grid, const std::vector<Segment>& segments) {
  bool moved = false;
  for (const Segment& segment : segments) {
    const Link& link = segment.link;
    if (!segment.is_connection() || std::tuple(segment.side, segment.begin) < std::tuple(link.side, link.begin))
      continue;
    const int count = segment.end - segment.begin;
    for (int k = 0; k <= count; ++k) {
      Point& here = node_at(grid, segment.side, segment.begin + k);
      Point& there = node_at(grid, link.side, link.begin + (link.reversed ? count - k : k));
      const Point gap = here - (there + link.shift);
      if (gap.x == 0 && gap.y == 0) continue;
      there = there + 0.5 * gap;
      here = there + link.shift;
      moved = true;
    }
  }
  return moved;
}

}  // namespace steadfast
