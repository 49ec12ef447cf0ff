#pragma once

#include <utility>

#include "discrete/residual/kernels.hpp"
#include "physics/flux/central.hpp"
#include "physics/flux/reconstruction.hpp"
#include "physics/flux/roe.hpp"
#include "physics/flux/van_leer.hpp"

// The residual, row by row: with vectors for T its value, and with dual vectors its directional derivative.
// The context is passed by value, so that the compiler knows that no store changes it.
namespace steadfast::kernels {

using Vector = Simd<double, register_bytes / 8>;

/// Writes the terms of `count` faces of one axis, from face `first` on, into a row.
using FaceRow = void (*)(KernelContext context, int axis, int first, int count, Fields row);

template <class Flux, class Reconstruction>
struct Upwind {
  template <class Medium, class T>
  static auto flux(const std::array<State<T>, 4>& w, const Normal<T>& n, const Constants& constants) {
    return Flux::flux(Medium{}, reconstruct<Reconstruction, Medium>(w[0], w[1], w[2], constants),
                      reconstruct<Reconstruction, Medium>(w[3], w[2], w[1], constants), n, constants);
  }
};

struct MeanOnly {
  template <class Medium, class T>
  static auto flux(const std::array<State<T>, 4>& w, const Normal<T>& n, const Constants& /*constants*/) {
    return Central::mean_flux<Medium>(w[1], w[2], n);
  }
};

/// What a sweep is after: the value of a plain number, the derivative of a dual one.
template <class T>
Vector wanted(const T& x) {
  if constexpr (is_dual<T>) {
    return x.slope[0];
  } else {
    return x;
  }
}

template <class Medium, class Scheme, class T>
[[gnu::flatten]] void convective_row(const KernelContext context, int axis, int first, int count, const Fields row) {
  const int step = context.frame.step(axis);
  for (int i = 0; i < count; i += Vector::width) {
    const int k = first + i;
    const auto state = [&](int offset) { return state_at<Medium, T>(context.fields, k + offset * step); };
    const auto flux = Scheme::template flux<Medium, T>({state(-2), state(-1), state(0), state(1)},
                                                       normal_at<T>(context.metrics, axis, k), context.constants);
    const auto area = context.metrics.get<Vector>(flux_area_planes + axis, k);
    for (int e = 0; e < Medium::equations; ++e) row.set(e, i, select(area > 0.0, area * wanted(flux[e]), 0.0));
  }
}

template <class Sys, class T>
[[gnu::flatten]] void add_viscous_row(const KernelContext context, int axis, int first, int count, const Fields row) {
  for (int i = 0; i < count; i += Vector::width) {
    const int k = first + i;
    const auto terms =
        viscous_terms_at<Sys, T>(context.fields, context.metrics, context.frame, axis, k, context.constants);
    const auto area = context.metrics.get<Vector>(area_planes + axis, k);
    for (int e = 1; e < Sys::face_terms; ++e) {
      row.set(e, i, area * wanted(terms[e]) + (e < Sys::flow ? row.get<Vector>(e, i) : 0.0));
    }
  }
}

template <class Medium, class Flux, class T>
FaceRow upwind_row(KernelReconstruction reconstruction) {
  switch (reconstruction) {
    case KernelReconstruction::first_order:
      return convective_row<Medium, Upwind<Flux, FirstOrder>, T>;
    case KernelReconstruction::van_albada:
      return convective_row<Medium, Upwind<Flux, VanAlbada>, T>;
    case KernelReconstruction::koren:
      return convective_row<Medium, Upwind<Flux, Koren>, T>;
    default:
      return convective_row<Medium, Upwind<Flux, Muscl>, T>;
  }
}

template <class Medium, class T>
FaceRow convective_row_of(const KernelContext& context) {
  if (context.flux == KernelFlux::central) return convective_row<Medium, Central, T>;
  if (context.flux == KernelFlux::mean) return convective_row<Medium, MeanOnly, T>;
  if constexpr (Medium::compressible) {
    if (context.flux == KernelFlux::van_leer) return upwind_row<Medium, VanLeer, T>(context.reconstruction);
  }
  return upwind_row<Medium, Roe, T>(context.reconstruction);
}

/// Sums the faces and the source of each cell of row j.
template <class Sys, class T>
[[gnu::flatten]] void balance_row(const KernelContext context, int j, const Fields across, const Fields below,
                                  const Fields above, const Fields net) {
  for (int i = 0; i < context.frame.ni; i += Vector::width) {
    const int k = context.frame.at(i, j);
    const auto weight = context.metrics.get<Vector>(weight_plane, k);
    const auto sum = [&](int as_left, int as_right) {
      return (across.get<Vector>(as_left, i + 1) - across.get<Vector>(as_right, i)) +
             (above.get<Vector>(as_left, i) - below.get<Vector>(as_right, i));
    };
    for (int e = 0; e < Sys::flow; ++e) net.set(e, i, weight * sum(e, e));
    if constexpr (Sys::turbulent) {
      const T source = turbulence_source<typename Sys::Medium>(
          cell_at<Sys, T>(context.fields, k), vorticity_at<T>(context.fields, context.metrics, context.frame, k),
          context.metrics, k, context.constants);
      net.set(Sys::flow, i, weight * (sum(Sys::flow, Sys::flow + 1) - wanted(source)));
    }
  }
}

template <int N>
void merge_row(const double* __restrict from, std::ptrdiff_t pitch, int cells, double* __restrict to) {
  for (int i = 0; i < cells; ++i) {
    for (int e = 0; e < N; ++e) to[i * N + e] = from[e * pitch + i];
  }
}

/// `finish(first, count)` is told of each stretch of the result while it is still in the cache.
template <class Sys, class T, class Finish>
void sweep(const KernelContext& context, double* result, const Finish& finish) {
  const Frame& frame = context.frame;
  const FaceRow convective = convective_row_of<typename Sys::Medium, T>(context);
  const auto faces = [&](int axis, int j, const Fields& row) {
    const int count = frame.ni + 1 - axis;
    convective(context, axis, frame.at(0, j), count, row);
    if constexpr (Sys::viscous) add_viscous_row<Sys, T>(context, axis, frame.at(0, j), count, row);
  };
  const auto scratch = [&](int n) {
    return Fields{context.scratch + n * Sys::face_terms * context.scratch_pitch(), context.scratch_pitch()};
  };
  const Fields across = scratch(0);
  const Fields net = scratch(1);
  Fields below = scratch(2);
  Fields above = scratch(3);
  faces(1, 0, below);
  for (int j = 0; j < frame.nj; ++j) {
    faces(0, j, across);
    faces(1, j + 1, above);
    balance_row<Sys, T>(context, j, across, below, above, net);
    const int count = frame.ni * Sys::unknowns;
    const std::ptrdiff_t first = static_cast<std::ptrdiff_t>(j) * count;
    merge_row<Sys::unknowns>(net.data, net.size, frame.ni, result + first);
    finish(first, count);
    std::swap(below.data, above.data);
  }
}

}  // namespace steadfast::kernels
