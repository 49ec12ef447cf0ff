#pragma once

#include <cstdint>
#include <cstring>
#include <limits>
#include <numbers>
#include <type_traits>

#include "core/scalar.hpp"

namespace steadfast {

/// A register of numbers that behaves as one number, built on the vector types of GCC and Clang.
template <class Real, int Width>
struct Simd {
  template <class Element>
  struct Register {
    using Type [[gnu::vector_size(sizeof(Element) * Width)]] = Element;
  };
  template <class Element>
  using Lanes = typename Register<Element>::Type;
  using Raw = Lanes<Real>;
  using Integer = std::conditional_t<sizeof(Real) == 8, std::int64_t, std::int32_t>;
  struct Mask {
    Lanes<Integer> raw;

    friend bool any(Mask condition) {
      bool found = false;
      for (int lane = 0; lane < Width; ++lane) found |= condition.raw[lane] != 0;
      return found;
    }
  };
  static constexpr int width = Width;

  Raw raw;

  Simd() = default;
  Simd(double x) : raw(static_cast<Real>(x) - Raw{}) {}
  explicit Simd(Raw lanes) : raw(lanes) {}

  template <class Stored>
  static Simd load(const Stored* from) {
    Lanes<Stored> stored;
    std::memcpy(&stored, from, sizeof stored);
    return Simd(__builtin_convertvector(stored, Raw));
  }

  template <class Stored>
  void store(Stored* to) const {
    const auto stored = __builtin_convertvector(raw, Lanes<Stored>);
    std::memcpy(to, &stored, sizeof stored);
  }

  friend Simd operator-(Simd a) { return Simd(-a.raw); }
  friend Simd operator+(Simd a, Simd b) { return Simd(a.raw + b.raw); }
  friend Simd operator-(Simd a, Simd b) { return Simd(a.raw - b.raw); }
  friend Simd operator*(Simd a, Simd b) { return Simd(a.raw * b.raw); }
  friend Simd operator/(Simd a, Simd b) { return Simd(a.raw / b.raw); }
  friend Mask operator<(Simd a, Simd b) { return {a.raw < b.raw}; }
  friend Mask operator>(Simd a, Simd b) { return {a.raw > b.raw}; }
  friend Simd value_of(Simd a) { return a; }
  friend Simd select(Mask condition, Simd a, Simd b) { return Simd(condition.raw ? a.raw : b.raw); }

  friend Simd sqrt(Simd a) {
    Simd root;
    for (int lane = 0; lane < Width; ++lane) root.raw[lane] = std::sqrt(a.raw[lane]);
    return root;
  }

  /// To a few units of round-off, for x held between -80 and 80: a power of two, times a Taylor series of the rest.
  friend Simd exp(Simd x) {
    x = smaller(larger(x, Simd(-80.0)), Simd(80.0));
    const Simd shifted = x * std::numbers::log2e + Simd(integer_shift + exponent_bias);
    const Simd rest = x - (shifted - Simd(integer_shift + exponent_bias)) * std::numbers::ln2;
    Simd sum = 1.0;
#pragma GCC unroll 16
    for (int n = sizeof(Real) == 8 ? 12 : 6; n > 0; --n) sum = 1.0 + sum * (rest * (1.0 / n));
    return sum * Simd((Raw)((Bits)shifted.raw << fraction_bits));
  }

  /// To a few units of round-off, for a positive x: its exponent, and the series of artanh for the rest.
  friend Simd log(Simd x) {
    const Bits exponent = (Bits)(x * std::numbers::sqrt2).raw >> fraction_bits;
    const Simd rest((Raw)((Bits)x.raw - ((exponent - exponent_bias) << fraction_bits)));
    const Simd ratio = (rest - 1.0) / (rest + 1.0);
    Simd sum = 0.0;
#pragma GCC unroll 16
    for (int n = sizeof(Real) == 8 ? 19 : 9; n > 0; n -= 2) sum = 2.0 / n + sum * (ratio * ratio);
    const Simd shifted((Raw)((Bits)Simd(integer_shift).raw + exponent));
    return (shifted - Simd(integer_shift + exponent_bias)) * std::numbers::ln2 + sum * ratio;
  }

  /// exp(-x) for x >= 0, within 1e-13: a Taylor series of x / 64, squared six times.
  friend Simd exp_of_minus(Simd x) {
    const Simd y = smaller(x, Simd(40.0)) * (-1.0 / 64);
    Simd sum = 1.0;
    for (int n = 9; n > 0; --n) sum = 1.0 + sum * (y * (1.0 / n));
    for (int n = 0; n < 6; ++n) sum = sum * sum;
    return sum;
  }

  /// x^(-1/6) for x in the range of a float: Newton's method, from a guess that divides the exponent's bits.
  friend Simd inverse_sixth_root(Simd x) {
    using FloatBits = Lanes<std::int32_t>;
    const auto exponent =
        __builtin_convertvector((FloatBits) __builtin_convertvector(x.raw, Lanes<float>), Lanes<float>);
    constexpr float bits_of_one = 1064866805.0F;  // lowered so that the error is centred
    const auto guess = (Lanes<float>)__builtin_convertvector(bits_of_one * (7.0F / 6) - exponent / 6, FloatBits);
    Simd y(__builtin_convertvector(guess, Raw));
    for (int n = 0; n < (sizeof(Real) == 8 ? 4 : 3); ++n) y = y * (7.0 / 6 - x * (1.0 / 6) * square(y * y * y));
    return y;
  }

 private:
  using Bits = Lanes<std::make_unsigned_t<Integer>>;
  static constexpr int fraction_bits = std::numeric_limits<Real>::digits - 1;
  static constexpr int exponent_bias = std::numeric_limits<Real>::max_exponent - 1;
  /// Added to a small number, it rounds that to an integer, which then stands in the lowest bits.
  static constexpr double integer_shift = 1.5 * (Integer{1} << fraction_bits);
};

}  // namespace steadfast
