#pragma once

namespace steadfast {

/// Where a rising function crosses zero in [low, high], to round-off; the nearer end if it does not.
template <class Function>
double bisect(double low, double high, Function rising) {
  for (int step = 0; step < 60; ++step) {
    const double middle = 0.5 * (low + high);
    (rising(middle) < 0 ? low : high) = middle;
  }
  return 0.5 * (low + high);
}

}  // namespace steadfast
