#pragma once

#include <span>
#include <vector>

#include "core/scalar.hpp"

namespace steadfast {

/// A number whose history is kept on the thread's tape: reverse-mode differentiation.
struct Taped {
  double value = 0;
  int slot = 0;  ///< all constants share the first

  Taped(double constant = 0) : value(constant) {}
  Taped(double x, int its_slot) : value(x), slot(its_slot) {}

  /// The independent variable of this number.
  static Taped input(double x, int number) { return {x, number + 1}; }
};

/// While it lives, it records all arithmetic of `Taped` numbers. It finds the gradient of a weighted sum of them.
class Tape {
 public:
  explicit Tape(std::size_t inputs) : weights_(inputs + 1) { current = this; }
  Tape(const Tape&) = delete;
  Tape& operator=(const Tape&) = delete;
  ~Tape() { current = nullptr; }

  /// The result of an operation, given its derivatives by its operands.
  static Taped result(double value, const Taped& a, double by_a, const Taped& b = {}, double by_b = 0) {
    current->operations_.push_back({a.slot, b.slot, by_a, by_b});
    current->weights_.push_back(0);
    return {value, static_cast<int>(current->weights_.size()) - 1};
  }

  /// Adds a term to the sum.
  void add(double weight, const Taped& term) { weights_[term.slot] += weight; }

  std::size_t size() const { return operations_.size(); }

  /// Hands the weights of the later results down to their operands, and forgets those results.
  void rewind(std::size_t kept) {
    for (; operations_.size() > kept; operations_.pop_back(), weights_.pop_back()) {
      const Operation& operation = operations_.back();
      if (weights_.back() == 0) continue;  // a result that is not used may be infinite
      weights_[operation.a] += weights_.back() * operation.by_a;
      weights_[operation.b] += weights_.back() * operation.by_b;
    }
  }

  /// Of the sum, by each input.
  std::span<double> gradient() {
    rewind(0);
    return std::span(weights_).subspan(1);
  }

 private:
  struct Operation {
    int a, b;
    double by_a, by_b;
  };

  static inline thread_local Tape* current = nullptr;
  std::vector<Operation> operations_;
  std::vector<double> weights_;  ///< of each slot
};

inline double value_of(const Taped& a) { return a.value; }
inline Taped select(bool condition, const Taped& a, const Taped& b) { return condition ? a : b; }
inline Taped operator+(const Taped& a, const Taped& b) { return Tape::result(a.value + b.value, a, 1, b, 1); }
inline Taped operator-(const Taped& a, const Taped& b) { return Tape::result(a.value - b.value, a, 1, b, -1); }
inline Taped operator-(const Taped& a) { return Tape::result(-a.value, a, -1); }
inline Taped operator*(const Taped& a, const Taped& b) {
  return Tape::result(a.value * b.value, a, b.value, b, a.value);
}
inline Taped operator/(const Taped& a, const Taped& b) {
  const double quotient = a.value / b.value;
  return Tape::result(quotient, a, 1 / b.value, b, -quotient / b.value);
}
/// Its derivative at 0 is taken as 0, which suits the length of a face that has collapsed.
inline Taped sqrt(const Taped& a) {
  const double root = std::sqrt(a.value);
  return Tape::result(root, a, root > 0 ? 0.5 / root : 0);
}

}  // namespace steadfast
