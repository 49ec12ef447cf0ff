#include <cstddef>
#include <cstring>

#include "linear/blocks/kernels.hpp"

namespace steadfast::kernels {
namespace {

template <int N>
void add(int count, const float* __restrict from, const int* places, float* __restrict to) {
  constexpr std::ptrdiff_t entries = N * N;
  for (int p = 0; p < count; ++p) {
    if (places[p] < 0) continue;
    for (int entry = 0; entry < entries; ++entry) to[places[p] * entries + entry] += from[p * entries + entry];
  }
}

template <int N>
void add_leading(int count, const float* __restrict from, std::ptrdiff_t size, const int* places,
                 float* __restrict to) {
  if (size == N) return add<N>(count, from, places, to);
  for (int p = 0; p < count; ++p, from += size * size) {
    if (places[p] < 0) continue;
    for (int c = 0; c < N; ++c) {
      for (int r = 0; r < N; ++r) to[(places[p] * N + c) * std::ptrdiff_t{N} + r] += from[c * size + r];
    }
  }
}

template <int N>
void set(const BlockRows matrix, int cells, const int* rows, int slots, const int* places, const float* blocks) {
  constexpr std::ptrdiff_t entries = N * N;
  constexpr int ahead = 4;  // cells; their rows lie too far apart for the processor to guess
  for (int cell = 0; cell < cells; ++cell, blocks += slots * entries) {
    if (cell + ahead < cells && rows[cell + ahead] >= 0) {
      const float* coming = matrix.values + matrix.starts[rows[cell + ahead]] * entries;
      for (int k = 0; k < slots * entries; k += 16) __builtin_prefetch(coming + k, 1);
      __builtin_prefetch(places + rows[cell + ahead] * slots);
    }
    const int row = rows[cell];
    if (row < 0) continue;
    const int* own = places + row * slots;
    // Unless two slots stand for one cell, or one for none, each block is a copy.
    if (matrix.starts[row + 1] - matrix.starts[row] == slots) {
      for (int slot = 0; slot < slots; ++slot)
        std::memcpy(matrix.values + own[slot] * entries, blocks + slot * entries, entries * sizeof(float));
      continue;
    }
    for (int p = matrix.starts[row]; p < matrix.starts[row + 1]; ++p)
      std::memset(matrix.values + p * entries, 0, entries * sizeof(float));
    add<N>(slots, blocks, own, matrix.values);
  }
}

}  // namespace

template <>
void add_blocks<this_isa>(int n, int count, const float* from, int size, const int* places, float* to) {
  with_block_size(n, [&]<int N>() { add_leading<N>(count, from, size, places, to); });
}

template <>
void set_rows<this_isa>(const BlockRows& matrix, int cells, const int* rows, int slots, const int* places,
                        const float* blocks) {
  with_block_size(matrix.n, [&]<int N>() { set<N>(matrix, cells, rows, slots, places, blocks); });
}

}  // namespace steadfast::kernels
