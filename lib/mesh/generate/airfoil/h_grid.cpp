#include "mesh/generate/airfoil/h_grid.hpp"

#include <algorithm>
#include <cmath>

#include "core/bisect.hpp"

namespace steadfast {

SlicedSection sliced(const AirfoilSection& section, double stagger, double reach, int cells) {
  const Point chord{std::cos(stagger), std::sin(stagger)};
  // The outline goes on from each corner of a base to its middle, which it reaches after a distance of 1.
  const auto turned = [&](double distance) {
    const double on_sides = std::clamp(distance, 0.0, section.perimeter());
    const Point point =
        section(on_sides) + std::abs(distance - on_sides) * (section.trailing_edge() - section(on_sides));
    return point.x * chord + point.y * Point{-chord.y, chord.x};
  };
  const double front = section.farthest({-chord.x, chord.y});
  const Point nose = turned(front);
  const Point tail = turned(-1);
  const double end = section.perimeter() + 1;

  const int beside = share_of(cells, 0.25);
  const int on_section = cells - 2 * beside;
  const double width = tail.x - nose.x;
  const double nose_spacing = 0.15 * width / on_section;
  const double tail_spacing = 0.5 * width / on_section;
  const Stations offsets = joined(joined(leading_to_zero(geometric(beside, reach, nose_spacing)),
                                         two_sided(on_section, width, nose_spacing, tail_spacing)),
                                  geometric(beside, reach, tail_spacing));

  SlicedSection slices{{}, {}, {}, beside, beside + on_section};
  for (int i = 0; i <= cells; ++i) {
    const double x = nose.x + offsets[i];
    slices.x.push_back(x);
    if (i > slices.nose && i < slices.tail) {
      slices.lower.push_back(turned(bisect(-1, front, [&](double at) { return x - turned(at).x; })).y);
      slices.upper.push_back(turned(bisect(front, end, [&](double at) { return turned(at).x - x; })).y);
    } else {
      const Point edge = i <= slices.nose ? nose : tail;
      slices.lower.push_back(edge.y + (x - edge.x) * std::tan(stagger));
      slices.upper.push_back(slices.lower.back());
    }
  }
  return slices;
}

}  // namespace steadfast
