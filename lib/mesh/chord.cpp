#include "mesh/chord.hpp"

#include <algorithm>
#include <numbers>

namespace steadfast {
namespace {

double length_of_far_field(const Domain& domain) {
  double sum = 0;
  for (const Segment& segment : domain.segments) {
    for (int k = segment.begin; k < segment.end && segment.condition->is_far_field; ++k)
      sum += length(domain.node(segment, k + 1) - domain.node(segment, k));
  }
  return sum;
}

struct Walls {
  std::vector<Point> nodes;
  std::vector<Point> ends;  ///< of their ranges
};

Walls walls_of(const Domain& domain) {
  Walls walls;
  for (const Segment& segment : domain.segments) {
    if (!segment.condition->is_wall) continue;
    for (int k = segment.begin; k <= segment.end; ++k) walls.nodes.push_back(domain.node(segment, k));
    walls.ends.insert(walls.ends.end(), {domain.node(segment, segment.begin), walls.nodes.back()});
  }
  return walls;
}

Chord longest_line(const std::vector<Point>& nodes) {
  const auto farthest_from = [&](Point from) {
    return std::ranges::max(nodes, {}, [&](Point node) { return length(node - from); });
  };
  Chord chord{farthest_from(std::ranges::max(nodes, {}, &Point::x)), {}};
  chord.tail = farthest_from(chord.nose);
  const auto height = [&](Point node) { return cross(chord.tail - chord.nose, node) / chord.length(); };
  const auto [lowest, highest] = std::ranges::minmax(nodes, {}, height);
  chord.thickness = height(highest) - height(lowest);
  return chord;
}

Chord extent_along_x(const Domain& domain) {
  Chord span{{HUGE_VAL, 0}, {-HUGE_VAL, 0}};
  for (const Segment& segment : domain.segments) {
    for (int k = segment.begin; k <= segment.end && segment.condition->no_slip; ++k) {
      span.nose.x = std::min(span.nose.x, domain.node(segment, k).x);
      span.tail.x = std::max(span.tail.x, domain.node(segment, k).x);
    }
  }
  return span.tail.x > span.nose.x ? span : Chord{{0, 0}, {1, 0}};
}

}  // namespace

void number_bodies(Domain& domain) {
  std::vector<Segment*> walls;
  for (Segment& segment : domain.segments) {
    if (segment.condition->is_wall) walls.push_back(&segment);
  }
  const auto touch = [&](const Segment& a, const Segment& b) {
    const double tolerance = 1e-3 * std::min(length(domain.node(a, a.begin + 1) - domain.node(a, a.begin)),
                                             length(domain.node(b, b.begin + 1) - domain.node(b, b.begin)));
    const auto reaches = [&](int end) {
      return std::min(length(domain.node(a, end) - domain.node(b, b.begin)),
                      length(domain.node(a, end) - domain.node(b, b.end))) <= tolerance;
    };
    return reaches(a.begin) || reaches(a.end);
  };
  int bodies = 0;
  for (Segment* seed : walls) {
    if (seed->body >= 0) continue;
    seed->body = bodies++;
    for (std::vector<Segment*> found{seed}; !found.empty();) {
      const Segment* wall = found.back();
      found.pop_back();
      for (Segment* other : walls) {
        if (other->body >= 0 || !touch(*wall, *other)) continue;
        other->body = wall->body;
        found.push_back(other);
      }
    }
  }
}

int count_bodies(std::span<const Segment> segments) {
  return segments.empty() ? 0 : std::ranges::max(segments, {}, &Segment::body).body + 1;
}

std::optional<Chord> chord_of(const Domain& domain) {
  if (domain.has_unit_chord) return Chord{{0, 0}, {1, 0}};
  const Walls walls = walls_of(domain);
  if (walls.nodes.empty() || domain.is_axisymmetric || length_of_far_field(domain) == 0) return std::nullopt;
  const Chord chord = longest_line(walls.nodes);
  const auto is_joined = [&](Point end) {
    return std::ranges::count_if(walls.ends, [&](Point other) { return length(other - end) < 1e-4 * chord.length(); }) >
           1;
  };
  return std::ranges::all_of(walls.ends, is_joined) ? std::optional(chord) : std::nullopt;
}

Chord span_of_walls(const Domain& domain, double alpha) {
  const std::optional<Chord> chord = chord_of(domain);
  Chord span = chord ? *chord : extent_along_x(domain);
  const double angle = alpha * std::numbers::pi / 180;
  if (dot(span.tail - span.nose, {std::cos(angle), std::sin(angle)}) < 0) std::swap(span.nose, span.tail);
  return span;
}

std::optional<double> extent_of_open_walls(const Domain& domain) {
  const Walls walls = walls_of(domain);
  if (walls.nodes.empty()) return std::nullopt;
  const double extent = longest_line(walls.nodes).length();
  // A far field that is much shorter than the walls is only the inlet of a duct.
  return length_of_far_field(domain) > 0.5 * extent ? std::optional(extent) : std::nullopt;
}

}  // namespace steadfast
