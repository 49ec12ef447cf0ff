#pragma once

#include <cmath>
#include <numbers>
#include <type_traits>

namespace steadfast {

inline constexpr double degree = std::numbers::pi / 180;

/// A position or a direction in the plane. Its numbers are plain but where the grid is differentiated.
template <class T>
struct PointOf {
  T x = 0;
  T y = 0;

  template <class Other>
  PointOf<Other> as() const {
    return {x, y};
  }
};
using Point = PointOf<double>;

template <class T = double>
PointOf<T> operator+(PointOf<T> a, PointOf<T> b) {
  return {a.x + b.x, a.y + b.y};
}
template <class T = double>
PointOf<T> operator-(PointOf<T> a, PointOf<T> b) {
  return {a.x - b.x, a.y - b.y};
}
template <class T = double>
PointOf<T> operator*(std::type_identity_t<T> s, PointOf<T> a) {
  return {s * a.x, s * a.y};
}
template <class T = double>
T dot(PointOf<T> a, PointOf<T> b) {
  return a.x * b.x + a.y * b.y;
}
template <class T = double>
T cross(PointOf<T> a, PointOf<T> b) {
  return a.x * b.y - a.y * b.x;
}
template <class T = double>
T length(PointOf<T> a) {
  using std::sqrt;
  return sqrt(dot(a, a));
}

}  // namespace steadfast
