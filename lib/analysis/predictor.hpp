#pragma once

#include <optional>

#include "core/petsc.hpp"

namespace steadfast {

/// Extrapolates solutions along one parameter: by the tangent, bent by the cubic through this solution and the one
/// before where the steps go on in one direction.
class Predictor {
 public:
  /// The change of `state`, the solution at the value `from`, on the way to `to`. Replaces `tangent` by the one
  /// expected there, and remembers this solution.
  OwnedVec step(double from, double to, Vec state, Vec tangent);

  void forget() { last_.reset(); }

 private:
  struct Solution {
    double value;
    OwnedVec state, tangent;
  };

  std::optional<Solution> last_;
};

}  // namespace steadfast
