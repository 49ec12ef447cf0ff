#include "geometry/spline.hpp"

#include <algorithm>

#include "core/tridiagonal.hpp"

namespace steadfast {

CurveSpline::CurveSpline(std::vector<Point> points)
    : points_(std::move(points)), knots_(points_.size()), leaving_(points_.size() - 1), arriving_(points_.size() - 1) {
  const std::size_t last = points_.size() - 1;
  std::vector<double> turns(points_.size());
  for (std::size_t k = 1; k <= last; ++k) {
    const Point step = points_[k] - points_[k - 1];
    knots_[k] = knots_[k - 1] + steadfast::length(step);
    if (k < last) turns[k] = std::abs(turn_between(step, points_[k + 1] - points_[k]));
  }
  std::size_t first = 0;
  for (std::size_t k = 1; k < last; ++k) {
    if (turns[k] > 0.05 + 20 * std::max(turns[k - 1], turns[k + 1])) {
      fit(first, k);
      first = k;
    }
  }
  fit(first, last);
}

/// The end intervals are parabolas, which neither flattens a curved end nor amplifies rounding in its points.
void CurveSpline::fit(std::size_t first, std::size_t last) {
  const auto width = [&](std::size_t k) { return knots_[k + 1] - knots_[k]; };
  const auto chord = [&](std::size_t k) { return (1 / width(k)) * (points_[k + 1] - points_[k]); };
  if (last == first + 1) {
    leaving_[first] = arriving_[first] = chord(first);
    return;
  }
  std::vector<TridiagonalRow> rows{{0, 1, 1}};
  std::vector<Point> right{2 * chord(first)};
  for (std::size_t k = first + 1; k < last; ++k) {
    rows.push_back({width(k), 2 * (width(k - 1) + width(k)), width(k - 1)});
    right.push_back(3 * (width(k) * chord(k - 1) + width(k - 1) * chord(k)));
  }
  rows.push_back({1, 1, 0});
  right.push_back(2 * chord(last - 1));
  const std::vector<Point> derivatives = solve_rows(rows, right);
  std::copy(derivatives.begin(), derivatives.end() - 1, leaving_.begin() + first);
  std::copy(derivatives.begin() + 1, derivatives.end(), arriving_.begin() + first);
}

Point CurveSpline::operator()(double distance) const {
  const std::size_t k = std::upper_bound(knots_.begin() + 1, knots_.end() - 1, distance) - knots_.begin() - 1;
  const double width = knots_[k + 1] - knots_[k];
  const double t = (distance - knots_[k]) / width;
  return points_[k] + t * t * (3 - 2 * t) * (points_[k + 1] - points_[k]) +
         width * t * (1 - t) * ((1 - t) * leaving_[k] - t * arriving_[k]);
}

}  // namespace steadfast
