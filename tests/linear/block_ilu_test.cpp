#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <random>

#include "linear/blocks/block_matrix.hpp"

namespace steadfast {
namespace {

constexpr int side = 7;
constexpr int cells = side * side;

/// Five blocks a row on a square that is periodic one way, with random entries and a dominant diagonal.
BlockMatrix random_matrix(int n) {
  BlockMatrix matrix;
  matrix.n = n;
  for (int row = 0; row < cells; ++row) {
    matrix.columns.insert(matrix.columns.end(), {row, (row + side) % cells, (row + cells - side) % cells});
    if (row % side > 0) matrix.columns.push_back(row - 1);
    if (row % side < side - 1) matrix.columns.push_back(row + 1);
    matrix.close_row();
  }
  matrix.allocate();
  std::mt19937 engine(n);
  for (float& value : matrix.values) value = std::uniform_real_distribution<float>(-1, 1)(engine);
  for (int row = 0; row < cells; ++row) {
    for (int e = 0; e < n; ++e) matrix.block(matrix.place_of(row, row))[e * n + e] += 8;
  }
  return matrix;
}

struct KnownSolution {
  explicit KnownSolution(int n) : matrix(random_matrix(n)), x(cells * padded(n)), b(x.size()) {
    for (std::size_t k = 0; k < x.size(); ++k) x[k] = std::sin(static_cast<float>(k * k));
    for (int row = 0; row < cells; ++row) {
      for (const int column : matrix.row(row)) {
        const float* block = matrix.block(matrix.place_of(row, column));
        for (int k = 0; k < n * n; ++k) b[row * padded(n) + k % n] += block[k] * x[column * padded(n) + k / n];
      }
    }
  }

  float error_of(const CellVector& found) const {
    float error = 0;
    for (int k = 0; k < cells * padded(matrix.n); ++k) {
      if (k % padded(matrix.n) < matrix.n) error = std::max(error, std::abs(found[k] - x[k]));
    }
    return error;
  }

  BlockMatrix matrix;
  CellVector x, b;
};

bool all(int /*row*/, int /*column*/) { return true; }

class BlockIluOfSize : public testing::TestWithParam<int> {};

TEST_P(BlockIluOfSize, GainsWithFillAndIsExactWhenComplete) {
  const KnownSolution known(GetParam());
  float last_error = 1;
  for (const int fill : {0, 1, 2, BlockIlu::complete}) {
    BlockIlu ilu(known.matrix, fill, all);
    ilu.factor(known.matrix);
    CellVector x = known.b;
    ilu.solve(0, cells, x);
    EXPECT_LT(known.error_of(x), last_error) << "fill " << fill;
    last_error = known.error_of(x);
  }
  EXPECT_LT(last_error, 1e-5);  // single precision
}

TEST_P(BlockIluOfSize, TheFactorsAndTheRestAddUpToTheMatrix) {
  const KnownSolution known(GetParam());
  BlockIlu ilu(known.matrix, 1, [](int row, int column) { return std::abs(row - column) <= side; });
  ilu.keep_rest(known.matrix);
  ilu.factor(known.matrix);
  CellVector x(known.x.size());
  ilu.rest().residual(0, cells, known.b, known.x, x);
  ilu.solve(0, cells, x);
  EXPECT_LT(known.error_of(x), 1e-5);
}

TEST_P(BlockIluOfSize, HalvedFactorsKeepEightBits) {
  const KnownSolution known(GetParam());
  BlockIlu ilu(known.matrix, BlockIlu::complete, all, true);
  ilu.factor(known.matrix);
  CellVector x = known.b;
  ilu.solve(0, cells, x);
  EXPECT_LT(known.error_of(x), 4.0 / 256);
}

TEST_P(BlockIluOfSize, TheSolutionIsAFixedPointOfASweepInAnyOrder) {
  const KnownSolution known(GetParam());
  std::vector<int> order(cells);
  std::iota(order.begin(), order.end(), 0);
  std::shuffle(order.begin(), order.end(), std::mt19937(1));
  const BlockMatrix pattern = known.matrix.permuted(order);
  BlockIlu ilu(pattern, 1, all);
  ilu.keep_rest(pattern);
  ilu.renumber(order);
  ilu.factor(known.matrix);
  CellVector x(known.x.size());
  ilu.sweep(known.b, known.x, x);
  EXPECT_LT(known.error_of(x), 1e-5);
}

INSTANTIATE_TEST_SUITE_P(ThreeToSeven, BlockIluOfSize, testing::Range(3, 8));

}  // namespace
}  // namespace steadfast
