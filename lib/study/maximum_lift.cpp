#include "study/maximum_lift.hpp"

#include <algorithm>
#include <cmath>

namespace steadfast {
namespace {

/// A lift that is not exceeded within so many further degrees is that of stall. It may rise again in deep stall.
constexpr double width_of_stall = 10;

LiftPoint point_of(const CaseRecord& record) { return {record.number("alpha"), record.number("cl")}; }

/// The top of Hermite's cubic through two points, if their lifts and slopes fit a curve that only bends down.
std::optional<LiftPoint> peak_between(const CaseRecord& first, const CaseRecord& second) {
  const LiftPoint a = point_of(first), b = point_of(second);
  const double width = b.alpha - a.alpha, rise = b.cl - a.cl;
  const double t0 = width * first.number("dcl_dalpha"), t1 = width * second.number("dcl_dalpha");
  if (!(t0 > std::max(rise, 0.0) && t1 < std::min(rise, 0.0))) return std::nullopt;
  const double square = 3 * rise - 2 * t0 - t1, cube = t0 + t1 - 2 * rise;
  const double s = t0 / (std::sqrt(square * square - 3 * cube * t0) - square);
  return LiftPoint{a.alpha + s * width, a.cl + s * (t0 + s * (square + s * cube))};
}

}  // namespace

std::optional<LiftPoint> maximum_lift(const std::vector<const CaseRecord*>& points) {
  std::vector<LiftPoint> curve;
  const CaseRecord* before = nullptr;
  for (const CaseRecord* point : points) {
    curve.push_back(point_of(*point));
    std::optional<LiftPoint> peak =
        before != nullptr && point->folds.empty() ? peak_between(*before, *point) : std::nullopt;
    if (!peak && point->numbers.contains("peak_cl")) peak = {point->number("peak_alpha"), point->number("peak_cl")};
    if (peak) curve.push_back(*peak);
    before = point;
  }
  std::ranges::sort(curve, {}, &LiftPoint::alpha);
  std::optional<LiftPoint> top;
  bool is_passed = false;
  for (const LiftPoint& point : curve) {
    if (top && is_passed && point.alpha > top->alpha + width_of_stall) break;
    if (point.cl > (top ? top->cl : 0)) top = point;
    is_passed = top && point.alpha > top->alpha;
  }
  return top && is_passed && top->alpha > curve.front().alpha ? top : std::nullopt;
}

}  // namespace steadfast
