// A plain flap with a sealed gap. Each side breaks at its point nearest to the hinge. On the side that opens, an arc
// about the hinge joins the two parts; on the side that closes, they are cut off where they meet.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/bisect.hpp"
#include "core/scalar.hpp"
#include "geometry/section.hpp"

namespace steadfast {
namespace {

constexpr int points_on_a_part = 300;
constexpr double arc_spacing = 5e-4;

Point turned(Point point, Point centre, double angle) {
  const Point arm = point - centre;
  return centre + std::cos(angle) * arm + std::sin(angle) * Point{-arm.y, arm.x};
}

/// One side, as the distances along the section of its nose and of its trailing edge.
struct SectionSide {
  const AirfoilSection& section;
  double nose;
  double tail;

  Point operator()(double share) const { return section(std::lerp(nose, tail, share)); }

  /// From the share `first` up to `last`, but without that, clustered at both.
  std::vector<Point> between(double first, double last) const {
    std::vector<Point> points(points_on_a_part);
    for (int k = 0; k < points_on_a_part; ++k)
      points[k] = (*this)(std::lerp(first, last, std::pow(std::sin(90 * degree * k / points_on_a_part), 2)));
    return points;
  }
};

struct BentSide {
  std::vector<Point> points;  ///< from the nose
  std::size_t bend;           ///< the point in the middle of the arc, or at the corner
};

/// `angle` is anticlockwise, and `at_hinge` is the share of the side at which it passes the hinge.
BentSide bent(const SectionSide& side, double at_hinge, Point hinge, double angle) {
  constexpr double tiny = 1e-6;
  const double reach = length(side(at_hinge) - hinge);
  const double nearest =
      bisect(std::max(at_hinge - reach, tiny), std::min(at_hinge + reach, 1 - tiny),
             [&](double share) { return length(side(share + tiny) - hinge) - length(side(share - tiny) - hinge); });
  const Point arm = side(nearest) - hinge;
  const bool opens = angle * arm.y < 0;
  // Where the side closes, the parts meet on the line from the hinge that halves the angle.
  const auto crossing = [&](double first, double last, double half_angle) {
    const Point line = turned(arm, {}, half_angle);
    return bisect(first, last,
                  [&](double share) { return std::copysign(1.0, arm.y) * cross(side(share) - hinge, line); });
  };
  const double fixed_end = opens ? nearest : crossing(std::max(nearest - reach, 0.0), nearest, angle / 2);
  const double flap_start = opens ? nearest : crossing(nearest, std::min(nearest + reach, 1 - tiny), -angle / 2);

  std::vector<Point> points = side.between(0, fixed_end);
  const std::size_t first_of_arc = points.size();
  const int arc_points = opens ? static_cast<int>(std::ceil(length(arm) * std::abs(angle) / arc_spacing)) : 0;
  for (int k = 0; k < arc_points; ++k) points.push_back(turned(side(nearest), hinge, angle * k / arc_points));
  std::vector<Point> flap = side.between(flap_start, 1);
  flap.push_back(side(1));
  // The sides are not quite straight, so the cut ends miss each other by a little, which fades along the flap.
  const Point miss = opens ? Point{} : side(fixed_end) - turned(flap[0], hinge, angle);
  for (std::size_t k = 0; k < flap.size(); ++k) {
    const double behind = length(flap[k] - flap[0]) / length(flap.back() - flap[0]);
    points.push_back(turned(flap[k], hinge, angle) + std::pow(1 - behind, 4) * miss);
  }
  return {points, first_of_arc + arc_points / 2};
}

}  // namespace

AirfoilSection AirfoilSection::with_flap(double hinge, double degrees) const {
  if (std::abs(degrees) < 1e-6) return *this;
  const double front = farthest({-1, 0});
  const SectionSide lower{*this, front, 0};
  const SectionSide upper{*this, front, perimeter()};
  const auto share_at_hinge = [&](const SectionSide& side) {
    return bisect(0, 1, [&](double share) { return side(share).x - hinge; });
  };
  const Point centre = 0.5 * (lower(share_at_hinge(lower)) + upper(share_at_hinge(upper)));
  const BentSide below = bent(lower, share_at_hinge(lower), centre, -degrees * degree);
  const BentSide above = bent(upper, share_at_hinge(upper), centre, -degrees * degree);

  std::vector<Point> points(below.points.rbegin(), below.points.rend());
  points.insert(points.end(), above.points.begin() + 1, above.points.end());
  AirfoilSection flapped(name_, {points, {}, warnings_}, is_blunt_ ? TrailingEdge::blunt : TrailingEdge::closed);
  flapped.notes_ = notes_;
  flapped.notes_.push_back(fmt::format("the flap is turned {:g} degrees {} about ({:g}, {:.4f})", std::abs(degrees),
                                       degrees > 0 ? "down" : "up", hinge, centre.y));
  const std::size_t nose_point = below.points.size() - 1;
  double distance = 0;
  for (std::size_t k = 1; k < points.size(); ++k) {
    distance += length(points[k] - points[k - 1]);
    if (k == nose_point - below.bend || k == nose_point + above.bend) flapped.hinges_.push_back(distance);
  }
  return flapped;
}

}  // namespace steadfast
