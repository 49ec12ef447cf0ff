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

/// Sets `Segment::body`, in the order of the segments, and `Segment::is_tunnel_wall`.
void number_bodies(Domain& domain);
int count_bodies(std::span<const Segment> segments);

/// The walls that close round something in the flow, all together.
struct Body {
  Chord chord;  ///< from the blunter end; a base counts by its middle
  Point centroid;
  double least_width = 0;  ///< in any direction
  int elements = 1;
  bool is_alone = true;   ///< there are no other walls
  bool is_round = false;  ///< it is a circle or an ellipse

  bool is_bluff() const { return elements == 1 && least_width > (is_round ? 0.35 : 0.65) * chord.length(); }
  Point quarter_chord() const { return chord.nose + 0.25 * (chord.tail - chord.nose); }
};

/// Nothing for a duct, a plate or a body of revolution. A body that is alike at both ends has its nose where a stream
/// at `alpha` degrees arrives.
std::optional<Body> body_of(const Domain& domain, double alpha);

/// Open walls, as if mirrored in the line between their ends, which is the chord. Nothing if there are none.
std::optional<Body> half_body_of(const Domain& domain, double alpha);

/// What the x/c of transition refers to: the body's chord, or else the extent of the no-slip walls along x. Its nose is
/// the end that a stream at `alpha` degrees reaches first.
Chord span_of_walls(const Domain& domain, double alpha);

}  // namespace steadfast
