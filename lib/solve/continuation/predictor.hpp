#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/petsc.hpp"

namespace steadfast {

/// Extrapolates solutions along one parameter: by the tangent, bent by the cubic through this solution and the one
/// before where the steps go on in one direction.
class Predictor {
 public:
  /// The change of `state`, the solution at the value `from`, on the way to `to`. Replaces `tangent` by the one
  /// expected there, and remembers this solution.
  OwnedVec step(double from, double to, Vec state, Vec tangent) {
    const std::optional<Solution> before = std::exchange(last_, Solution{from, copy_of(state), copy_of(tangent)});
    OwnedVec change = copy_of(tangent);
    const double span = before ? from - before->value : 0;
    if (const double s = span != 0 ? (to - from) / span : 0; before && s > 0 && s <= longest_reach) {
      const Reading q0(before->state), t0(before->tangent), q1(state);
      const Writing t1(tangent), mean_slope(change);
      for (std::size_t k = 0; k < q1.size(); ++k) {
        // Hermite's cubic has the slope t1 + 2 a s + 3 b s^2.
        const double secant = (q1[k] - q0[k]) / span;
        const double a = t0[k] + 2 * t1[k] - 3 * secant;
        const double b = t0[k] + t1[k] - 2 * secant;
        const double bound = largest_bend * std::abs(t1[k]);
        mean_slope[k] += std::clamp(s * (a + s * b), -bound, bound);
        t1[k] += s * (2 * a + 3 * s * b);
      }
    }
    check(VecScale(change, to - from));
    return change;
  }

  void forget() { last_.reset(); }

 private:
  /// The cubic reaches this far ahead, in lengths of the step before.
  static constexpr double longest_reach = 2;
  /// Where a shock or a wake crosses a cell no polynomial fits, so the bend is held to this share of the tangent.
  static constexpr double largest_bend = 0.5;

  struct Solution {
    double value;
    OwnedVec state, tangent;
  };

  std::optional<Solution> last_;
};

}  // namespace steadfast
