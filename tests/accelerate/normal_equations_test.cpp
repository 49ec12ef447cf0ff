#include <gmock/gmock.h>

#include <cmath>
#include <numeric>

#include "accelerate/subspace.hpp"

namespace steadfast {
namespace {

using Vector = std::vector<double>;
using testing::DoubleNear;
using testing::ElementsAre;

Vector weights_for(const std::vector<Vector>& columns, const Vector& residual, int bandwidth) {
  const auto dot = [](const Vector& a, const Vector& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
  };
  const int count = static_cast<int>(columns.size());
  NormalEquations equations(count, bandwidth);
  for (int a = 0; a < count; ++a) {
    equations.product_with_residual(a) = dot(columns[a], residual);
    for (int b = a; b < std::min(count, a + bandwidth + 1); ++b) equations.product(a, b) = dot(columns[a], columns[b]);
  }
  return equations.weights();
}

TEST(NormalEquations, SolveABandedSystemWhateverTheSizesOfItsColumns) {
  const std::vector<Vector> columns{{1e-12, 1e-12, 0, 0}, {0, 1, 1, 0}, {0, 0, 1e9, 1e9}};
  EXPECT_THAT(weights_for(columns, {-1, -3, -5, -3}, 1),
              ElementsAre(DoubleNear(1e12, 1e4), DoubleNear(2, 1e-8), DoubleNear(3e-9, 1e-17)));
}

TEST(NormalEquations, ShareAWeightBetweenDependentColumnsAndGiveAnEmptyOneNone) {
  EXPECT_THAT(weights_for({{1, 2, 0}, {1, 2, 1e-15}, {0, 0, 0}}, {-4, -8, 1}, 2),
              ElementsAre(DoubleNear(2, 1e-4), DoubleNear(2, 1e-4), 0));
}

TEST(NormalEquations, GiveNoWeightsFromProductsThatAreNotFinite) {
  EXPECT_THAT(weights_for({{1, NAN}, {1, 1}}, {1, 1}, 1), ElementsAre(0, 0));
}

}  // namespace
}  // namespace steadfast
