#pragma once

#include <vector>

#include "core/point.hpp"

namespace steadfast {

/// The cubic spline through distinct points, as a function of the distance along their polygon. It keeps a corner
/// where the polygon turns far more than at the points on either side.
class CurveSpline {
 public:
  explicit CurveSpline(std::vector<Point> points);

  double length() const { return knots_.back(); }
  Point operator()(double distance) const;

 private:
  void fit(std::size_t first, std::size_t last);

  std::vector<Point> points_;
  std::vector<double> knots_;
  std::vector<Point> leaving_;   ///< the derivative at the start of each interval
  std::vector<Point> arriving_;  ///< and at its end
};

/// The angle from one direction to another, anticlockwise.
inline double turn_between(Point from, Point to) { return std::atan2(cross(from, to), dot(from, to)); }

}  // namespace steadfast
