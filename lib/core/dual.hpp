#pragma once

#include <array>

#include "core/scalar.hpp"

namespace steadfast {

/// A number with its derivatives in N directions: forward-mode differentiation.
template <class T, int N>
struct Dual {
  T value;
  std::array<T, N> slope;

  Dual() = default;
  Dual(const T& constant) : value(constant) { slope.fill(T(0.0)); }

  /// The independent variable of one direction.
  static Dual variable(const T& x, int direction) {
    Dual seeded(x);
    seeded.slope[direction] = T(1.0);
    return seeded;
  }

  friend Dual operator-(const Dual& a) {
    return make(-a.value, [&](int k) { return -a.slope[k]; });
  }
  friend Dual operator+(const Dual& a, const Dual& b) {
    return make(a.value + b.value, [&](int k) { return a.slope[k] + b.slope[k]; });
  }
  friend Dual operator-(const Dual& a, const Dual& b) {
    return make(a.value - b.value, [&](int k) { return a.slope[k] - b.slope[k]; });
  }
  friend Dual operator*(const Dual& a, const Dual& b) {
    return make(a.value * b.value, [&](int k) { return a.slope[k] * b.value + a.value * b.slope[k]; });
  }
  friend Dual operator/(const Dual& a, const Dual& b) {
    const T inverse = 1.0 / b.value;
    const T quotient = a.value * inverse;
    return make(quotient, [&](int k) { return (a.slope[k] - quotient * b.slope[k]) * inverse; });
  }

  friend Dual operator+(const Dual& a, const T& b) {
    return make(a.value + b, [&](int k) { return a.slope[k]; });
  }
  friend Dual operator+(const T& a, const Dual& b) { return b + a; }
  friend Dual operator-(const Dual& a, const T& b) { return a + -b; }
  friend Dual operator-(const T& a, const Dual& b) { return -b + a; }
  friend Dual operator*(const Dual& a, const T& b) { return a.chain(a.value * b, b); }
  friend Dual operator*(const T& a, const Dual& b) { return b * a; }
  friend Dual operator/(const Dual& a, const T& b) { return a * (1.0 / b); }
  friend Dual operator/(const T& a, const Dual& b) {
    const T inverse = 1.0 / b.value;
    return b.chain(a * inverse, -a * inverse * inverse);
  }

  friend T value_of(const Dual& a) { return a.value; }

  template <class Condition>
  friend Dual select(const Condition& condition, const Dual& a, const Dual& b) {
    return make(select(condition, a.value, b.value), [&](int k) { return select(condition, a.slope[k], b.slope[k]); });
  }

  friend Dual sqrt(const Dual& a) {
    const T root = sqrt(a.value);
    return a.chain(root, 0.5 / root);
  }
  friend Dual exp(const Dual& a) {
    const T power = exp(a.value);
    return a.chain(power, power);
  }
  friend Dual log(const Dual& a) { return a.chain(log(a.value), 1.0 / a.value); }
  friend Dual exp_of_minus(const Dual& a) {
    const T decay = exp_of_minus(a.value);
    return a.chain(decay, -decay);
  }
  friend Dual inverse_sixth_root(const Dual& a) {
    const T root = inverse_sixth_root(a.value);
    return a.chain(root, root * square(root * root * root) * (-1.0 / 6));
  }

 private:
  template <class Slope>
  static Dual make(const T& x, const Slope& slope_in) {
    Dual made;
    made.value = x;
#pragma GCC unroll 16
    for (int k = 0; k < N; ++k) made.slope[k] = slope_in(k);
    return made;
  }

  Dual chain(const T& f, const T& derivative) const {
    return make(f, [&](int k) { return slope[k] * derivative; });
  }
};

}  // namespace steadfast
