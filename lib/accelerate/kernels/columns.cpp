#include "accelerate/kernels.hpp"
#include "core/simd.hpp"

namespace steadfast::kernels {
namespace {

using Vector = Simd<double, register_bytes / 8>;

template <int Count>
void some_products(const float* column, const float* const* others, int length, double* products) {
  Vector sums[Count];
  for (Vector& sum : sums) sum = 0.0;
  for (int k = 0; k < length; k += Vector::width) {
    const Vector x = Vector::load(column + k);
    for (int n = 0; n < Count; ++n) sums[n] = sums[n] + x * Vector::load(others[n] + k);
  }
  for (int n = 0; n < Count; ++n) {
    products[n] = 0;
    for (int lane = 0; lane < Vector::width; ++lane) products[n] += sums[n].raw[lane];
  }
}

}  // namespace

template <>
void inner_products<this_isa>(const float* column, const float* const* others, int count, int length,
                              double* products) {
  int n = 0;
  for (; n + 6 <= count; n += 6) some_products<6>(column, others + n, length, products + n);
  for (; n + 3 <= count; n += 3) some_products<3>(column, others + n, length, products + n);
  for (; n < count; ++n) some_products<1>(column, others + n, length, products + n);
}

template <>
void weighted_sum<this_isa>(const float* const* columns, const double* weights, int count, int length, double* sum) {
  for (int k = 0; k < length; k += Vector::width) {
    Vector total = 0.0;
    for (int n = 0; n < count; ++n) total = total + weights[n] * Vector::load(columns[n] + k);
    total.store(sum + k);
  }
}

}  // namespace steadfast::kernels
