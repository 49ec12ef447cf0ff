#include "mesh/chord.hpp"

#include <algorithm>
#include <map>
#include <numbers>

#include "mesh/outline.hpp"

namespace steadfast {
namespace {

using Faces = std::vector<OutlineFace>;

/// By the number of their body.
std::map<int, Faces> walls_of(const Domain& domain) {
  std::map<int, Faces> walls;
  for (const Segment& segment : domain.segments) {
    if (segment.condition->is_wall)
      std::ranges::copy(faces_of(domain.blocks, segment), std::back_inserter(walls[segment.body]));
  }
  return walls;
}

Point farthest_from(Point from, const Faces& faces) {
  const auto distance = [&](Point node) { return dot(node - from, node - from); };
  Point farthest = from;
  for (const OutlineFace& face : faces) {
    for (const Point node : {face.from, face.to}) farthest = std::ranges::max(farthest, node, {}, distance);
  }
  return farthest;
}

/// An end of a chord that is a corner of a base moves to the middle of that base.
Point middle_of_base(Point end, Point other_end, const Faces& faces) {
  const Point chord = end - other_end;
  for (const OutlineFace& first : faces) {
    const bool touches = std::min(length(first.from - end), length(first.to - end)) <= 1e-6 * first.size();
    if (!touches || std::abs(dot(first.tangent(), chord)) > 0.5 * length(chord)) continue;
    Faces base;
    std::ranges::copy_if(faces, std::back_inserter(base), [&](const OutlineFace& face) {
      return dot(face.tangent(), first.tangent()) > 1 - 1e-6 &&
             std::abs(cross(first.tangent(), face.centre() - end)) < 1e-3 * length(face.centre() - end);
    });
    if (base.size() > 1) return 0.5 * (end + farthest_from(end, base));
  }
  return end;
}

/// On a round nose the farthest point lies between nodes, and is found on a parabola through three. So the chord does
/// not depend on where the nodes are.
Point nose_opposite(Point tail, const Faces& faces) {
  const Point node = farthest_from(tail, faces);
  const auto before = std::ranges::min_element(faces, {}, [&](const OutlineFace& f) { return length(f.to - node); });
  const auto after = std::ranges::min_element(faces, {}, [&](const OutlineFace& f) { return length(f.from - node); });
  if (dot(before->tangent(), after->tangent()) < 0.5) return middle_of_base(node, tail, faces);
  // In the distance along the wall from that node.
  const double back = before->size();
  const double on = after->size();
  const Point velocity = (1 / (back + on)) * (on * before->tangent() + back * after->tangent());
  const Point bend = (2 / (back + on)) * (after->tangent() - before->tangent());
  const Point arm = node - tail;
  const double curvature = dot(velocity, velocity) + dot(arm, bend);
  const double distance = curvature < 0 ? std::clamp(-dot(arm, velocity) / curvature, -back, on) : 0;
  return node + distance * velocity + 0.5 * square(distance) * bend;
}

/// On a slender body a few leaps from end to end find it.
Chord longest_line(const Faces& faces) {
  Chord line{faces[0].from, faces[0].from};
  for (int pass = 0; pass < 4; ++pass) line = {line.tail, farthest_from(line.tail, faces)};
  const Point middle = 0.5 * (line.nose + line.tail);
  const double radius = 0.5 * line.length() * (1 + 1e-9);  // a longer line has an end outside this circle
  for (const OutlineFace& face : faces) {
    if (length(face.from - middle) < radius) continue;
    const Chord other{face.from, farthest_from(face.from, faces)};
    if (other.length() > line.length()) line = other;
  }
  return line;
}

Chord facing_stream(Chord chord, double alpha) {
  if (dot(chord.tail - chord.nose, heading(alpha)) < 0) std::swap(chord.nose, chord.tail);
  return chord;
}

/// Nothing for walls without a thickness.
std::optional<Point> centroid_of(const Faces& faces, double size) {
  const Point origin = faces[0].from;
  Point moment;
  for (const OutlineFace& face : faces)
    moment = moment + cross(face.from - origin, face.to - origin) / 6 * (face.from + face.to - 2 * origin);
  const double area = enclosed_area(faces);
  return -area > 1e-6 * square(size) ? std::optional(origin + (1 / area) * moment) : std::nullopt;
}

/// Across the chord, or across any face of a body that is thick there.
double least_width_of(const Faces& faces, const Chord& chord) {
  const auto width_across = [&](Point tangent) {
    const auto height = [&](const OutlineFace& face) { return cross(tangent, face.from - chord.nose); };
    const auto [lowest, highest] = std::ranges::minmax_element(faces, {}, height);
    return height(*highest) - height(*lowest);
  };
  double width = width_across((1 / chord.length()) * (chord.tail - chord.nose));
  const std::size_t stride = 1 + faces.size() / 500;
  for (std::size_t k = 0; k < faces.size() && width > 0.5 * chord.length(); k += stride)
    width = std::min(width, width_across(faces[k].tangent()));
  return width;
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
  std::map<int, bool> is_closed;
  for (const auto& [number, faces] : walls_of(domain)) is_closed[number] = surrounds_a_body(faces);
  const bool has_body =
      !domain.is_axisymmetric && std::ranges::any_of(is_closed, [](auto entry) { return entry.second; });
  for (Segment* wall : walls) wall->is_tunnel_wall = has_body && !is_closed[wall->body];
}

int count_bodies(std::span<const Segment> segments) {
  return segments.empty() ? 0 : std::ranges::max(segments, {}, &Segment::body).body + 1;
}

std::optional<Body> body_of(const Domain& domain, double alpha) {
  if (domain.is_axisymmetric) return std::nullopt;
  Body body{.chord = {}, .centroid = {}, .elements = 0};
  Faces faces;
  for (const auto& [number, wall] : walls_of(domain)) {
    const bool is_closed = surrounds_a_body(wall);
    body.is_alone = body.is_alone && is_closed;
    body.elements += is_closed ? 1 : 0;
    if (is_closed) faces.insert(faces.end(), wall.begin(), wall.end());
  }
  if (faces.empty()) return std::nullopt;

  Chord& chord = body.chord;
  chord = facing_stream(longest_line(faces), alpha);
  body.least_width = least_width_of(faces, chord);
  body.centroid = centroid_of(faces, chord.length()).value_or(0.5 * (chord.nose + chord.tail));
  const double fullness = -enclosed_area(faces) / (body.least_width * chord.length());
  const bool is_alike_at_both_ends = std::abs(chord.fraction_at(body.centroid) - 0.5) < 0.01;
  body.is_round = body.least_width > 0.95 * chord.length() ||
                  (is_alike_at_both_ends && std::abs(fullness - std::numbers::pi / 4) < 0.01);
  if (body.is_bluff()) return body;
  if (domain.has_unit_chord ? chord.nose.x > chord.tail.x : chord.fraction_at(body.centroid) > 0.53)
    std::swap(chord.nose, chord.tail);
  chord.tail = middle_of_base(chord.tail, chord.nose, faces);
  chord.nose = nose_opposite(chord.tail, faces);
  return body;
}

std::optional<Body> half_body_of(const Domain& domain, double alpha) {
  Faces faces;
  for (const auto& [number, wall] : walls_of(domain)) faces.insert(faces.end(), wall.begin(), wall.end());
  if (faces.empty()) return std::nullopt;
  Faces ends;  // as faces without a length
  for (const OutlineFace& face : faces) {
    const auto is_met = [&](Point node, Point OutlineFace::*by) {
      const auto meets = [&](const OutlineFace& other) { return length(other.*by - node) < 1e-3 * face.size(); };
      return std::ranges::any_of(faces, meets);
    };
    if (!is_met(face.from, &OutlineFace::to)) ends.emplace_back(face).to = face.from;
    if (!is_met(face.to, &OutlineFace::from)) ends.emplace_back(face).from = face.to;
  }
  const Chord chord = facing_stream(longest_line(ends.empty() ? faces : ends), alpha);
  Body half{chord, 0.5 * (chord.nose + chord.tail)};
  for (const OutlineFace& face : faces) {
    const double height = std::abs(cross(chord.tail - chord.nose, face.from - chord.nose)) / chord.length();
    half.least_width = std::max(half.least_width, 2 * height);
  }
  return half;
}

Chord span_of_walls(const Domain& domain, double alpha) {
  if (domain.has_unit_chord) return facing_stream({{0, 0}, {1, 0}}, alpha);
  const std::optional<Body> body = body_of(domain, alpha);
  return facing_stream(body ? body->chord : extent_along_x(domain), alpha);
}

}  // namespace steadfast
