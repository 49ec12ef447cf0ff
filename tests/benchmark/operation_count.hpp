#pragma once

#include "physics/flux/limiters.hpp"
#include "physics/flux/roe.hpp"

namespace steadfast {

/// A number that counts the additions, multiplications, divisions and square roots made with it.
struct Counted {
  static inline long operations = 0;
  double value = 0;

  Counted() = default;
  Counted(double x) : value(x) {}

  friend Counted operator+(Counted a, Counted b) { return counted(a.value + b.value); }
  friend Counted operator-(Counted a, Counted b) { return counted(a.value - b.value); }
  friend Counted operator*(Counted a, Counted b) { return counted(a.value * b.value); }
  friend Counted operator/(Counted a, Counted b) { return counted(a.value / b.value); }
  friend Counted sqrt(Counted a) { return counted(std::sqrt(a.value)); }
  friend double value_of(Counted a) { return a.value; }
  friend Counted select(bool condition, Counted a, Counted b) { return condition ? a : b; }

 private:
  static Counted counted(double x) {
    ++operations;
    return x;
  }
};

/// Of the two faces that each cell of an inviscid gas has to itself.
template <class Reconstruction>
double roe_operations_per_cell(const Constants& constants) {
  const State<Counted> w{1.0, 0.5, 0.1, 0.7};
  Counted::operations = 0;
  Roe::flux(Compressible{}, reconstruct<Reconstruction, Compressible>(w, w, w, constants),
            reconstruct<Reconstruction, Compressible>(w, w, w, constants), Normal<Counted>{0.6, 0.8}, constants);
  return 2.0 * static_cast<double>(Counted::operations);
}

}  // namespace steadfast
