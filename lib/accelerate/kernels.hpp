#pragma once

#include "core/isa.hpp"

// Columns are stored in single precision, which halves the memory and the traffic, and are summed in double.
namespace steadfast::kernels {

/// Every length is a multiple of this.
inline constexpr int column_padding = 8;

/// The inner product of `column` with each of `count` others.
template <Isa isa>
void inner_products(const float* column, const float* const* others, int count, int length, double* products);

/// The sum of `count` weighted columns.
template <Isa isa>
void weighted_sum(const float* const* columns, const double* weights, int count, int length, double* sum);

}  // namespace steadfast::kernels
