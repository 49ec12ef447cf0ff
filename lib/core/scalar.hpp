#pragma once

#include <cmath>

// The operations that pointwise physics may use besides arithmetic, for plain numbers. simd.hpp and dual.hpp give
// the same ones for their types.
namespace steadfast {

using std::exp;
using std::log;
using std::sqrt;

inline double value_of(double x) { return x; }
inline double select(bool condition, double a, double b) { return condition ? a : b; }
inline double exp_of_minus(double x) { return std::exp(-x); }
inline double inverse_sixth_root(double x) { return std::pow(x, -1.0 / 6); }

template <class T>
T square(const T& x) {
  return x * x;
}

/// |x|, whose derivative at 0 is 0.
template <class T>
T magnitude(const T& x) {
  using Value = decltype(value_of(x));
  return x * select(value_of(x) > 0.0, Value(1.0), select(value_of(x) < 0.0, Value(-1.0), Value(0.0)));
}

template <class T>
T larger(const T& a, const T& b) {
  return select(value_of(a) > value_of(b), a, b);
}

template <class T>
T smaller(const T& a, const T& b) {
  return select(value_of(a) < value_of(b), a, b);
}

/// Rises from 0 at x = -1 to 1 at x = 1, with a continuous slope.
template <class T>
T smooth_step(const T& x) {
  const T s = smaller(larger(x, T(-1.0)), T(1.0));
  return 0.5 + s * (0.75 - 0.25 * s * s);
}

/// max(x, 0), whose corner is rounded by a parabola between -`width` and `width`.
template <class T>
T rounded_ramp(const T& x, double width) {
  return select(value_of(x) > width, x, square(larger(x + width, T(0.0))) * (0.25 / width));
}

/// max(x, 0), whose corner is rounded so that it stays positive: it falls by a factor of e for each `width` below 0.
template <class T>
T softplus(const T& x, double width) {
  return width * log(1.0 + exp(x * (1 / width)));
}

/// tanh x, for x above -40.
template <class T>
T hyperbolic_tangent(const T& x) {
  const T decay = exp(-2.0 * smaller(x, T(20.0)));
  return (1.0 - decay) / (1.0 + decay);
}

/// The type of a number without its derivatives.
template <class T>
using Value = decltype(value_of(std::declval<T>()));

}  // namespace steadfast
