#pragma once

#include "core/isa.hpp"

namespace steadfast {

/// Sparse rows of column-major blocks. `most_unknowns` numbers past the last block are readable.
template <class Real>
struct SparseBlocks {
  int n = 0;  ///< the size of a block
  int rows = 0;
  const int* starts = nullptr;
  const int* columns = nullptr;
  const Real* values = nullptr;
};

namespace kernels {

/// It sums in double precision, and overruns the result by less than `most_unknowns` numbers.
template <Isa isa, class Real>
void sparse_product(const SparseBlocks<Real>& matrix, const double* x, double* result);

}  // namespace kernels
}  // namespace steadfast
