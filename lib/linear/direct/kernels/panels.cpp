#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

#include "linear/blocks/kernels.hpp"

namespace steadfast::kernels {
namespace {

using Lanes [[gnu::vector_size(register_bytes)]] = float;
constexpr int width = register_bytes / sizeof(float);

// A tile's sums fill three quarters of the registers.
constexpr int tile_vectors = register_bytes == 64 ? 4 : 2;
constexpr int tile_columns = 6;

Lanes load(const float* from) {
  Lanes lanes;
  std::memcpy(&lanes, from, sizeof lanes);
  return lanes;
}

template <int Vectors, int Columns>
void subtract_tile(const Panel& a, const Panel& b, const Panel& c, int row, int column) {
  Lanes sums[Columns][Vectors] = {};
  for (int k = 0; k < a.columns; ++k) {
    const float* left = a.first + k * a.leading + row;
    const float* right = b.first + column * b.leading + k;
    for (int j = 0; j < Columns; ++j) {
      for (int v = 0; v < Vectors; ++v) sums[j][v] += load(left + v * width) * right[j * b.leading];
    }
  }
  for (int j = 0; j < Columns; ++j) {
    float* target = c.first + (column + j) * c.leading + row;
    if (Vectors == 1 && c.rows - row < width) {
      for (int lane = 0; lane < c.rows - row; ++lane) target[lane] -= sums[j][0][lane];
      continue;
    }
    for (int v = 0; v < Vectors; ++v) {
      const Lanes result = load(target + v * width) - sums[j][v];
      std::memcpy(target + v * width, &result, sizeof result);
    }
  }
}

template <int Columns>
void subtract_columns(const Panel& a, const Panel& b, const Panel& c, int column) {
  int row = 0;
  for (; row + tile_vectors * width <= c.rows; row += tile_vectors * width)
    subtract_tile<tile_vectors, Columns>(a, b, c, row, column);
  for (; row + 2 * width <= c.rows; row += 2 * width) subtract_tile<2, Columns>(a, b, c, row, column);
  for (; row < c.rows; row += width) subtract_tile<1, Columns>(a, b, c, row, column);
}

}  // namespace

template <>
void subtract_product<this_isa>(const Panel& a, const Panel& b, const Panel& c) {
  int column = 0;
  for (; column + tile_columns <= c.columns; column += tile_columns) subtract_columns<tile_columns>(a, b, c, column);
  for (; column < c.columns; ++column) subtract_columns<1>(a, b, c, column);
}

template <>
void invert_panel<this_isa>(const Panel& a) {
  const int n = a.rows;
  std::array<std::array<float, panel_width>, panel_width> columns{};
  std::array<int, panel_width> pivots{};
  for (int j = 0; j < n; ++j) std::copy_n(a.first + j * a.leading, n, columns[j].begin());
  for (int k = 0; k < n; ++k) {
    int& best = pivots[k] = k;
    for (int j = k + 1; j < n; ++j) best = std::abs(columns[j][k]) > std::abs(columns[best][k]) ? j : best;
    std::array<float, panel_width> pivot = columns[best];
    columns[best] = columns[k];
    const float inverse = 1 / pivot[k];
    for (float& entry : pivot) entry *= inverse;
    for (int j = 0; j < n; ++j) {
      const float factor = columns[j][k];
      for (int i = 0; i < panel_width; ++i) columns[j][i] -= factor * pivot[i];
      columns[j][k] = -factor * inverse;
    }
    columns[k] = pivot;
    columns[k][k] = inverse;
  }
  for (int j = 0; j < n; ++j) {
    for (int k = n - 1; k >= 0; --k) std::swap(columns[j][k], columns[j][pivots[k]]);
    std::copy_n(columns[j].begin(), n, a.first + j * a.leading);
  }
}

}  // namespace steadfast::kernels
