#pragma once

#include <optional>

#include "core/scalar.hpp"
#include "mesh/domain.hpp"

namespace steadfast {

/// The longest line through a body.
template <class T>
struct ChordOf {
  PointOf<T> nose;
  PointOf<T> tail;
  double thickness = 0;  ///< of the body, across the chord

  T length() const { return steadfast::length(tail - nose); }
  /// The x/c of a point.
  T fraction_at(PointOf<T> point) const { return dot(point - nose, tail - nose) / dot(tail - nose, tail - nose); }
  /// Whether a wall whose normal points this way, into the fluid, belongs to the upper surface.
  bool is_upper(PointOf<T> normal) const {
    return value_of(cross(tail - nose, normal)) * (value_of(tail.x) < value_of(nose.x) ? -1 : 1) > 0;
  }
  /// How much of the edge between two points lies behind an x/c.
  T share_behind(double fraction, PointOf<T> from, PointOf<T> to) const {
    const T front = smaller(fraction_at(from), fraction_at(to));
    const T back = larger(fraction_at(from), fraction_at(to));
    return value_of(back) <= fraction ? 0 : value_of(front) >= fraction ? 1 : (back - fraction) / (back - front);
  }
};
using Chord = ChordOf<double>;

/// Sets `Segment::body`, in the order of the segments.
void number_bodies(Domain& domain);
int count_bodies(std::span<const Segment> segments);

/// Of the closed body, or of all the bodies together, that the walls make in an open stream; nothing for a duct, a
/// plate or a body of revolution.
std::optional<Chord> chord_of(const Domain& domain);

/// What the x/c of transition refers to: that chord, or else the extent of the no-slip walls along x. Its nose is the
/// end that a stream at `alpha` degrees reaches first.
Chord span_of_walls(const Domain& domain, double alpha);

/// The length of the longest line between the walls in an open stream; nothing if there are none.
std::optional<double> extent_of_open_walls(const Domain& domain);

}  // namespace steadfast
