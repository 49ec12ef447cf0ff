#include "analysis/wall_paths.hpp"

#include <algorithm>
#include <numbers>
#include <tuple>

#include "mesh/conditions/openings.hpp"

namespace steadfast {
namespace {

using Path = WallPaths::Path;
using End = WallPaths::End;

/// Walls that move at different speeds make different paths. Nothing for what is no wall.
std::optional<double> speed_of_wall(const Segment& segment) {
  return segment.condition->is_wall ? std::optional(std::abs(segment.values.speed.value_or(0))) : std::nullopt;
}

void append(Loop& faces, OutlineFace face) {
  const Point shift = faces.empty() ? Point{} : faces.back().to - face.from;
  std::tie(face.from, face.to) = std::pair(face.from + shift, face.to + shift);
  faces.push_back(face);
}

void add_paths(const Domain& domain, const Loop& loop, std::vector<Path>& paths) {
  const int count = static_cast<int>(loop.size());
  const auto face = [&](int k) { return loop[(k % count + count) % count]; };
  const auto speed = [&](int k) { return speed_of_wall(segment_of(domain, face(k))); };
  const auto end_from = [&](int k, int step) {
    while (segment_of(domain, face(k)).condition->is_symmetry) k += step;
    return End{segment_of(domain, face(k)), face(k).outward()};
  };
  int start = 0;
  while (start < count && speed(start) == speed(start - 1)) ++start;
  for (int k = start; k < start + count;) {
    const int first = k;
    Path path;
    for (; k < start + count && speed(k) == speed(first); ++k) append(path.faces, face(k));
    if (!speed(first)) continue;
    if (speed(first) == 0 && start < count) {
      path.before = end_from(first - 1, -1);
      path.after = end_from(k, 1);
    } else {
      path.surrounds_body = surrounds_a_body(path.faces);
    }
    paths.push_back(std::move(path));
  }
}

/// 1 where the flow enters, -1 where it leaves, and 0 where that is not known.
int inflow_at(const std::optional<End>& end, double alpha) {
  if (!end || end->segment.condition->is_wall) return 0;
  const ConditionTraits& condition = *end->segment.condition;
  if (condition.is_inlet || condition.is_outlet || condition.is_free) return condition.is_inlet ? 1 : -1;
  const double leaving = dot(end->outward, heading(end->segment.values.angle.value_or(alpha)));
  return std::abs(leaving) < 0.1 ? 0 : leaving < 0 ? 1 : -1;
}

/// The friction and the pressure on a face of a path.
struct Stress {
  double cf, cp;
};

/// The face that follows the node of highest pressure among those where the friction changes to the sign `after`.
std::optional<int> stagnation_on(const std::vector<Stress>& points, int after, bool is_closed) {
  std::optional<int> found;
  for (int k = is_closed ? 0 : 1; k < std::ssize(points); ++k) {
    const double before = points[(k + points.size() - 1) % points.size()].cf;
    if (after * before < 0 && after * points[k].cf >= 0 && (!found || points[k].cp > points[*found].cp)) found = k;
  }
  return found;
}

/// How many faces lie between a body's stagnation point and its rear. That is where the wall has made half of its turn
/// round the far end: a sharp edge, or the middle of a base or of a round end.
int faces_to_rear(const Loop& faces, int front) {
  const int count = static_cast<int>(faces.size());
  const auto face = [&](int k) { return faces[(front + k) % count]; };
  const Point nose = face(0).from;
  Point axis;
  for (const OutlineFace& each : faces) axis = axis + each.size() * (each.centre() - nose);
  const auto reach = [&](const OutlineFace& each) { return dot(each.from - nose, axis); };
  const double far_end = 0.98 * reach(std::ranges::max(faces, {}, reach));
  std::vector<double> turned(count);
  for (int k = 1; k < count; ++k) {
    const Point before = face(k - 1).tangent();
    const double turn = std::atan2(std::abs(cross(before, face(k).tangent())), dot(before, face(k).tangent()));
    turned[k] = turned[k - 1] + (reach(face(k)) > far_end ? turn : 0);
  }
  const auto node_at = [&](double share) {
    return std::ranges::lower_bound(turned, share * turned.back()) - turned.begin();
  };
  constexpr double share = std::numbers::sqrt2 - 1;  // no node of a circle ties with it
  return static_cast<int>(node_at(share) + node_at(1 - share)) / 2;
}

/// Along the path or against it, for each face.
std::vector<int> ways_of_flow(const Path& path, const std::vector<Stress>& points, double alpha) {
  const int count = static_cast<int>(points.size());
  const int before = inflow_at(path.before, alpha);
  const int after = inflow_at(path.after, alpha);
  if (before != after) return std::vector(count, before > after ? 1 : -1);

  double pull = 0;
  for (int k = 0; k < count; ++k) pull += points[k].cf * path.faces[k].size();
  std::vector<int> ways(count, pull < 0 ? -1 : 1);
  if (!path.surrounds_body && after == 0) return ways;
  const int onwards = path.surrounds_body ? 1 : -after;
  const std::optional<int> front = stagnation_on(points, onwards, path.surrounds_body);
  if (!front) return ways;
  const int reach = path.surrounds_body ? faces_to_rear(path.faces, *front) : count - *front;
  for (int k = 0; k < count; ++k) ways[(*front + k) % count] = k < reach ? onwards : -onwards;
  return ways;
}

std::size_t row_of(const Surface& surface, const OutlineFace& face) {
  const auto place = [](const WallFace& wall) { return std::tuple(wall.block, wall.side, wall.along); };
  const auto found = std::ranges::lower_bound(surface.faces, std::tuple(face.block, face.side, face.index), {}, place);
  return found - surface.faces.begin();
}

}  // namespace

WallPaths::WallPaths(const Domain& domain) {
  for (const Loop& loop : loops_of(domain.blocks, domain.segments)) add_paths(domain, loop, paths_);
}

void WallPaths::orient_friction(Surface& surface, double alpha) const {
  if (surface.faces.empty()) return;
  std::vector<double>& cf = surface["cf"];
  for (const Path& path : paths_) {
    std::vector<Stress> points;
    for (const OutlineFace& face : path.faces) {
      const std::size_t row = row_of(surface, face);
      points.push_back({cf[row], surface["cp"][row]});
    }
    const std::vector<int> ways = ways_of_flow(path, points, alpha);
    for (std::size_t k = 0; k < points.size(); ++k) cf[row_of(surface, path.faces[k])] = ways[k] * points[k].cf + 0.0;
  }
}

double WallPaths::separated_length(const Surface& surface) const {
  double longest = 0;
  if (surface.faces.empty()) return longest;
  for (const Path& path : paths_) {
    double sum = 0;
    for (const OutlineFace& face : path.faces) sum += surface["cf"][row_of(surface, face)] < 0 ? face.size() : 0;
    longest = std::max(longest, sum);
  }
  return longest;
}

}  // namespace steadfast
