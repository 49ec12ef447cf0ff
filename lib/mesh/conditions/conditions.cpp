#include "mesh/conditions/conditions.hpp"

#include <algorithm>
#include <functional>
#include <set>
#include <tuple>
#include <utility>

#include "core/error.hpp"
#include "mesh/connectivity.hpp"
#include "physics/boundary/conditions.hpp"

namespace steadfast {
namespace {

void append(std::vector<Segment>& to, const std::vector<Segment>& more) {
  to.insert(to.end(), more.begin(), more.end());
}

/// The parts of a side that neither the connections nor some ranges on it cover.
std::vector<Segment> remainder_of(const Segment& side, const std::vector<Segment>& connections,
                                  std::vector<Segment> ranges) {
  append(ranges, on_side_of(side, connections));
  sort_segments(ranges);
  return uncovered(side, ranges);
}

/// The body of an O- or a C-grid, from the grid's connections.
std::optional<Segment> wall_of_body(std::span<const Grid> blocks, const std::vector<Segment>& connections) {
  if (blocks.size() > 1 || connections.size() != 2) return {};
  const Segment& first = connections[0];
  const Segment& second = connections[1];
  const int faces = faces_along(first.side, blocks[0].cells());
  if (first.side == second.side && (first.begin == 0 || second.end == faces))
    return Segment{first.side, first.end, second.begin, Conditions::choose<Wall>()};
  if (axis_of(first.side) != axis_of(second.side) || first.end - first.begin != faces) return {};
  const Segment low = whole_side(blocks, 0, side_of(1 - axis_of(first.side), false));
  const Segment high = whole_side(blocks, 0, opposite(low.side));
  const auto area = [&](const Segment& side) { return std::abs(enclosed_area(faces_of(blocks, side))); };
  return area(low) < area(high) ? low : high;
}

/// Faces that coincide are connected anyway, and are not periodic.
void drop_coincident_periodic(SideConditions& given, const std::vector<Segment>& coincident) {
  std::vector<Segment> kept;
  for (const Segment& range : given.ranged)
    append(kept, range.is_connection() ? uncovered(range, coincident) : std::vector{range});
  given.ranged = kept;
}

void add_defaults(BlockConditions& sides, const Segment& body, const std::vector<Segment>& connections) {
  for (const Side side : all_sides) {
    SideConditions& given = sides[static_cast<int>(side)];
    const bool seam = side != body.side && std::ranges::count(connections, side, &Segment::side) > 0;
    if (!given.empty() || seam) continue;
    given.rest = Segment{side, 0, 0, Conditions::choose<FarField>()};
    if (side != body.side) continue;
    if (body.begin == body.end)
      throw InputError(
          "boundary.{0}: the side folds onto itself, so a body on it has no thickness and cannot be told "
          "from the cut; give its nodes, as in '{0} = wall FIRST:LAST'",
          name_of(side));
    given.ranged.push_back(body);
  }
}

/// Calls visit(whole side, its conditions).
template <class Visit>
void for_each_side(std::span<const Grid> blocks, std::vector<BlockConditions>& sides, const Visit& visit) {
  for (int block = 0; block < std::ssize(blocks); ++block) {
    for (const Side side : all_sides) visit(whole_side(blocks, block, side), sides[block][static_cast<int>(side)]);
  }
}

/// A range under the condition of another.
Segment under(Segment condition, const Segment& range) {
  std::tie(condition.block, condition.names_block, condition.side, condition.begin, condition.end) =
      std::tie(range.block, range.names_block, range.side, range.begin, range.end);
  return condition;
}

[[noreturn]] void refuse_unset(const Grid& grid, const Segment& range, bool is_whole_side) {
  const Point from = node_on(grid, range.side, range.begin);
  const Point to = node_on(grid, range.side, range.end);
  throw InputError(
      "{}: nodes {}:{} have no condition. They run from ({:.4g}, {:.4g}) to ({:.4g}, {:.4g}). Give one, "
      "such as wall, inflow, outflow, symmetry or farfield{}; 'steadfast mesh' shows where each side lies",
      key_of(range), range.begin + 1, range.end + 1, from.x, from.y, to.x, to.y,
      is_whole_side ? ", or a neutral map file as mesh.map" : "");
}

/// Gives the faces of `bare` their defaults, and takes them from there: a wall on the inner loops, and far field on the
/// outer one unless the `given` conditions make that a duct or a cascade.
std::vector<Segment> by_loops(const std::vector<Loop>& loops, const std::vector<Segment>& given,
                              std::vector<Segment>& bare, std::vector<std::string>& notes) {
  const Loop& outer = *std::ranges::max_element(loops, {}, enclosed_area);
  std::set<std::tuple<int, Side, int>> outer_faces;
  for (const OutlineFace& face : outer) outer_faces.emplace(face.block, face.side, face.index);
  // A range without a connection in it lies on a single loop.
  const auto is_outer = [&](const Segment& range) {
    return outer_faces.contains({range.block, range.side, range.begin});
  };
  const auto has = [&](bool ConditionTraits::*trait) {
    return std::ranges::any_of(given,
                               [&](const Segment& range) { return is_outer(range) && (*range.condition).*trait; });
  };
  const bool is_duct =
      has(&ConditionTraits::is_connection) || (has(&ConditionTraits::is_wall) && has(&ConditionTraits::is_inlet));
  std::vector<Segment> segments;
  for (Segment range : std::exchange(bare, {})) {
    range.condition = is_outer(range) ? Conditions::choose<FarField>() : Conditions::choose<Wall>();
    (is_duct && is_outer(range) ? bare : segments).push_back(range);
  }
  if (!segments.empty()) {
    notes.push_back(
        fmt::format("the outline is one loop round {} {}, so a side without a condition is {}", loops.size() - 1,
                    loops.size() == 2 ? "body" : "bodies",
                    is_duct ? "a wall if it lies on a body" : "far field on that loop, and otherwise a wall"));
  }
  return segments;
}

/// Whether the outline is one loop round one or more bodies, which may have no thickness.
bool surrounds_bodies(const std::vector<Loop>& loops) {
  std::vector<double> areas;
  std::ranges::transform(loops, std::back_inserter(areas), enclosed_area);
  std::ranges::sort(areas, std::greater());
  return areas.size() > 1 && areas[1] < 1e-12 * areas[0];
}

}  // namespace

std::vector<Segment> claimed_ranges(const Segment& side, const SideConditions& given,
                                    const std::vector<Segment>& coincident) {
  std::vector<Segment> claimed;
  for (const Segment& range : given.ranged) {
    Segment place = side;
    std::tie(place.begin, place.end) = std::tie(range.begin, range.end);
    claimed.push_back(under(range, place));
  }
  if (!given.rest) return claimed;
  Segment rest = under(*given.rest, side);
  rest.fills_rest = true;
  append(claimed, remainder_of(rest, coincident, claimed));
  if (claimed.empty()) claimed.push_back(under(*given.rest, side));
  return claimed;
}

std::vector<Segment> settle_conditions(std::span<const Grid> blocks, std::vector<BlockConditions> sides,
                                       std::vector<std::string>& notes, std::vector<Segment>* unset) {
  const std::vector<Segment> coincident = find_connections(blocks);
  for_each_side(blocks, sides, [&](const Segment& side, SideConditions& given) {
    given.leaves_defaults = given.leaves_defaults || given.empty();
    given.ranged = claimed_ranges(side, {given.ranged, {}}, {});
    drop_coincident_periodic(given, coincident);
  });
  const auto body = wall_of_body(blocks, coincident);
  if (body && (unset == nullptr || body->begin < body->end)) add_defaults(sides[0], *body, coincident);

  std::vector<Segment> closed;
  for_each_side(blocks, sides, [&](const Segment& side, const SideConditions& given) {
    append(closed, claimed_ranges(side, given, coincident));
  });
  std::erase_if(closed, std::mem_fn(&Segment::is_connection));
  const std::vector<Segment> connections = find_connections(blocks, closed);
  for (const Segment& range : coincident)
    for (const Segment& part : uncovered(range, connections))
      notes.push_back(fmt::format("{} {}:{} touches {}, but is not connected to it, since a condition is given there",
                                  side_name(part), part.begin + 1, part.end + 1, side_name_beyond(part)));

  std::vector<Segment> segments;
  std::vector<Segment> periodic;
  std::vector<Segment> bare;
  bool takes_defaults = true;
  for_each_side(blocks, sides, [&](const Segment& side, const SideConditions& given) {
    std::vector<Segment> open = given.ranged;
    for (const Segment& part : remainder_of(side, connections, given.ranged)) {
      given.rest ? open.push_back(under(*given.rest, part)) : bare.push_back(part);
      takes_defaults = takes_defaults && (given.rest || given.leaves_defaults);
    }
    for (const Segment& segment : open) (segment.is_connection() ? periodic : segments).push_back(segment);
  });
  sort_segments(periodic);

  // A lone block that has all its conditions can neither misfit nor take defaults.
  const bool needs_outline = blocks.size() > 1 || !bare.empty();
  const std::vector<Loop> loops = needs_outline ? loops_of(blocks, connections) : std::vector<Loop>();
  takes_defaults = takes_defaults && !bare.empty() && surrounds_bodies(loops);
  if (blocks.size() > 1 || takes_defaults || (!bare.empty() && unset == nullptr)) {
    std::vector<Segment> beside_interfaces;
    std::ranges::copy_if(closed, std::back_inserter(beside_interfaces), [&](const Segment& range) {
      return range.fills_rest && !on_side_of(range, connections).empty();
    });
    std::vector<Segment> unclaimed = bare;
    append(unclaimed, periodic);  // a file's interfaces that do not coincide are among them
    refuse_misfits(blocks, loops, unclaimed, beside_interfaces, coincident);
  }
  pair_periodic(blocks, periodic);
  append(segments, periodic);
  if (takes_defaults) append(segments, by_loops(loops, segments, bare, notes));
  if (unset != nullptr) {
    append(*unset, bare);
  } else if (!bare.empty()) {
    refuse_unset(blocks[bare[0].block], bare[0], sides[bare[0].block][static_cast<int>(bare[0].side)].empty());
  }
  append(segments, connections);
  sort_segments(segments);
  return segments;
}

}  // namespace steadfast
