#pragma once

#include "core/isa.hpp"

namespace steadfast {

/// Sparse rows of column-major blocks. `most_unknowns` numbers past the last block are readable.
struct SparseBlocks {
  int n = 0;  ///< the size of a block
  int rows = 0;
  const int* starts = nullptr;
  const int* columns = nullptr;
  const float* values = nullptr;
};

namespace kernels {

/// result += A x, in double precision.
template <Isa isa>
void add_product(const SparseBlocks& matrix, const double* x, double* result);

}  // namespace kernels
}  // namespace steadfast
