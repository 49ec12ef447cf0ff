// The thresholds leave all but about 1% of the 2,174 sections of the UIUC database without a warning.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "geometry/coordinates.hpp"
#include "geometry/spline.hpp"

namespace steadfast {
namespace {

using Outline = std::vector<ListedPoint>;

constexpr double largest_zigzag = 6 * degree;     // the turn at a point whose neighbours both turn the other way
constexpr double largest_hollow = 14 * degree;    // the turn at a concave corner
constexpr double largest_corner = 25 * degree;    // and at a convex one, behind the nose
constexpr double largest_waviness = 16 * degree;  // the turns that the next point takes back, summed

/// A kink that displaces its point by less than this, in chords, is too small to matter.
constexpr double least_offset = 2e-4;

/// So is a wave that rounding to four decimals could have made.
constexpr double least_wave = 1e-4;

struct Bend {
  ListedPoint at;
  double turn;    ///< positive where the outline is convex
  double offset;  ///< of the point from the line between its neighbours
};

std::vector<Bend> bends_of(const Outline& outline) {
  std::vector<Bend> bends;
  for (std::size_t k = 1; k + 1 < outline.size(); ++k) {
    const Point before = outline[k].point - outline[k - 1].point;
    const Point after = outline[k + 1].point - outline[k].point;
    const double turn = -turn_between(before, after);
    bends.push_back({outline[k], turn, std::abs(turn) / (1 / length(before) + 1 / length(after))});
  }
  return bends;
}

/// The nose and the trailing edge may turn as sharply as they like.
bool is_on_a_side(const Bend& bend) { return bend.at.point.x > 0.01 && bend.at.point.x < 0.985; }

/// The distance between the outermost crossings of the line at `x`.
double thickness_at(const Outline& outline, double x) {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  for (std::size_t k = 1; k < outline.size(); ++k) {
    const Point from = outline[k - 1].point;
    const Point to = outline[k].point;
    if ((from.x < x) == (to.x < x)) continue;
    const double y = std::lerp(from.y, to.y, (x - from.x) / (to.x - from.x));
    low = std::min(low, y);
    high = std::max(high, y);
  }
  return std::max(high - low, 0.0);
}

/// A round end thickens far faster than a wedge or a flat base does.
bool is_reversed(const Outline& outline) {
  constexpr double near = 0.001;
  constexpr double far = 0.05;
  const double front = thickness_at(outline, far) - thickness_at(outline, near);
  const double rear = thickness_at(outline, 1 - far) - thickness_at(outline, 1 - near);
  return rear > 1.3 * front && rear > 0.01;
}

/// How far the bend `k` exceeds what a smooth section has; above 1 it is a kink.
double kink_at(const std::vector<Bend>& bends, std::size_t k) {
  const Bend& bend = bends[k];
  if (bend.offset < least_offset || bend.at.point.x > 0.985) return 0;
  const double behind_nose = bend.at.point.x > 0.1 && bend.at.point.x < 0.97 ? 1 : 0;
  double excess = std::max(-bend.turn / largest_hollow, behind_nose * bend.turn / largest_corner);
  if (k > 0 && k + 1 < bends.size() && is_on_a_side(bend)) {
    const double sign = bend.turn > 0 ? 1 : -1;
    const double zigzag = std::min({sign * bend.turn, -2 * sign * bends[k - 1].turn, -2 * sign * bends[k + 1].turn});
    excess = std::max(excess, zigzag / largest_zigzag);
  }
  return excess;
}

double waviness_of(const std::vector<Bend>& bends) {
  double sum = 0;
  for (std::size_t k = 0, last = 0; k < bends.size(); ++k) {
    if (!is_on_a_side(bends[k]) || bends[k].offset < least_wave) continue;
    if (bends[k].turn * bends[last].turn < 0 && k - last < 10)
      sum += std::min(std::abs(bends[k].turn), std::abs(bends[last].turn));
    last = k;
  }
  return sum;
}

/// The step that all ordinates are multiples of, if they have been rounded to one that matters.
std::optional<double> rounding_of(const Outline& outline) {
  double step = HUGE_VAL;
  for (const ListedPoint& listed : outline) {
    if (const double rise = std::abs(listed.point.y - outline[0].point.y); rise > 1e-9) step = std::min(step, rise);
  }
  const bool divides_all = std::ranges::all_of(outline, [&](const ListedPoint& listed) {
    return std::abs(std::remainder(listed.point.y - outline[0].point.y, step)) < 1e-3 * step;
  });
  return divides_all && step > 5e-5 ? std::optional(step) : std::nullopt;
}

}  // namespace

std::vector<std::string> doubts_about_outline(const Outline& outline) {
  if (is_reversed(outline)) {
    return {
        "the section seems reversed, with its round nose on the right and its trailing edge on the left; the flow "
        "comes from the left, so mirror x"};
  }
  std::vector<Bend> bends = bends_of(outline);
  std::vector<double> kinks(bends.size());
  for (std::size_t k = 0; k < bends.size(); ++k) kinks[k] = kink_at(bends, k);
  const auto worst = std::ranges::max_element(kinks) - kinks.begin();
  const Bend kink = bends[worst];

  std::vector<std::string> warnings;
  // One stray point bends the outline at its two neighbours as well, which is not yet waviness.
  if (kinks[worst] > 1)
    bends.erase(bends.begin() + std::max<std::ptrdiff_t>(worst - 1, 0),
                bends.begin() + std::min(worst + 2, std::ssize(bends)));
  if (waviness_of(bends) > largest_waviness) {
    const std::optional<double> step = rounding_of(outline);
    warnings.push_back(
        step ? fmt::format(
                   "the outline is wavy, since its coordinates are rounded to {:.2g} of the chord; the drag will "
                   "be too high, so save them with more decimals",
                   *step)
             : fmt::format("the outline is wavy, most of all near line {}; the pressure will be rough and the drag too "
                           "high, so smooth the coordinates or save them with more decimals",
                           kink.at.line));
  } else if (kinks[worst] > 1) {
    warnings.push_back(
        fmt::format("the outline has a kink of {:.0f} degrees at line {} (x/c = {:.3f}); check that "
                    "point for a lost minus sign or a wrong digit",
                    std::abs(kink.turn) / degree, kink.at.line, kink.at.point.x));
  }
  return warnings;
}

}  // namespace steadfast
