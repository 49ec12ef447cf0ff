#pragma once

#include <utility>

#include "discrete/residual/stencils.hpp"
#include "physics/flux/fluxes.hpp"
#include "physics/flux/limiters.hpp"

// The residual, row by row: with vectors for T its value, and with dual vectors its directional derivative.
// The context is passed by value, so that the compiler knows that no store changes it.
namespace steadfast::kernels {

using Vector = Simd<double, register_bytes / 8>;

/// Writes the terms of `count` faces of one axis, from face `first` on, into a row.
using FaceRow = void (*)(KernelContext context, int axis, int first, int count, Fields row);

// A scheme gives the flux through the face between the middle two of four cells in a row.

/// An upwind flux of the states that a limiter reconstructs, or without one of the two cells' own.
template <class F, class L = void>
struct Upwind {
  template <class Medium, class T>
  static auto flux(const std::array<State<T>, 4>& w, const Normal<T>& n, const Constants& constants) {
    if constexpr (std::is_void_v<L>) {
      return F::flux(Medium{}, w[1], w[2], n, constants);
    } else {
      return F::flux(Medium{}, reconstruct<L, Medium>(w[0], w[1], w[2], constants),
                     reconstruct<L, Medium>(w[3], w[2], w[1], constants), n, constants);
    }
  }
};

template <class F>
struct WithoutDissipation {
  template <class Medium, class T>
  static auto flux(const std::array<State<T>, 4>& w, const Normal<T>& n, const Constants& /*constants*/) {
    return F::template mean_flux<Medium>(w[1], w[2], n);
  }
};

template <class Medium, class Scheme, class T>
[[gnu::flatten]] void convective_row(const KernelContext context, int axis, int first, int count, const Fields row) {
  const int step = context.frame.step(axis);
  for (int i = 0; i < count; i += Vector::width) {
    const int k = first + i;
    const auto state = [&](int offset) { return state_at<Medium, T>(context.fields, k + offset * step); };
    const auto flux = Scheme::template flux<Medium, T>({state(-2), state(-1), state(0), state(1)},
                                                       normal_at<T>(context.metrics, axis, k), context.constants);
    const auto area = context.metrics.get<Vector>(flux_area_planes + axis, k);
    for (int e = 0; e < Medium::equations; ++e) row.set(e, i, select(area > 0.0, area * value_or_slope(flux[e]), 0.0));
  }
}

template <class Sys, class T>
[[gnu::flatten]] void add_viscous_row(const KernelContext context, int axis, int first, int count, const Fields row) {
  for (int i = 0; i < count; i += Vector::width) {
    const int k = first + i;
    auto terms = viscous_terms_at<Sys, T>(context, axis, k);
    const auto area = context.metrics.get<Vector>(area_planes + axis, k);
    for (int e = 1; e < Sys::face_terms; ++e) {
      row.set(e, i, area * value_or_slope(terms[e]) + (e < Sys::flow ? row.get<Vector>(e, i) : 0.0));
    }
  }
}

/// FlowEquations has refused a flux that does not suit the fluid.
template <class Medium, class T>
FaceRow convective_row_of(const KernelContext& context) {
  FaceRow row = nullptr;
  Fluxes::visit(context.flux, [&]<class F>(F /*flux*/) {
    if constexpr (!F::traits.upwind) {
      row = context.convective_only ? convective_row<Medium, WithoutDissipation<F>, T> : convective_row<Medium, F, T>;
    } else if constexpr (Medium::compressible || !F::traits.gas_only) {
      Limiters::visit(context.limiter, [&]<class L>(L /*limiter*/) { row = convective_row<Medium, Upwind<F, L>, T>; });
      if (context.first_order) row = convective_row<Medium, Upwind<F>, T>;
    }
  });
  return row;
}

/// Sums the faces and the source of each cell of row j.
template <class Sys, class T>
[[gnu::flatten]] void balance_row(const KernelContext context, int j, const Fields across, const Fields below,
                                  const Fields above, const Fields net) {
  for (int i = 0; i < context.frame.ni; i += Vector::width) {
    const int k = context.frame.at(i, j);
    const auto scale = context.metrics.get<Vector>(inverse_perimeter_plane, k);
    const auto outflow = [&](int e) {
      return (across.get<Vector>(e, i + 1) - across.get<Vector>(Sys::right_term(e), i)) +
             (above.get<Vector>(e, i) - below.get<Vector>(Sys::right_term(e), i));
    };
    for (int e = 0; e < Sys::flow; ++e) net.set(e, i, scale * outflow(e));
    if constexpr (Sys::turbulent) {
      const auto sources = Sys::Model::sources(local_flow(Cell<Sys, T>::at(context.fields, k), context.constants),
                                               surroundings_at<Sys, T>(context, k), context.constants);
      const auto volume = context.metrics.get<Vector>(volume_plane, k);
      for (int s = 0; s < Sys::variables; ++s)
        net.set(Sys::flow + s, i, scale * (outflow(Sys::flow + s) - volume * value_or_slope(sources[s])));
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
  static_assert(4 * Sys::face_terms <= Sys::scratch_rows);
  const Frame& frame = context.frame;
  const FaceRow convective = convective_row_of<typename Sys::Medium, T>(context);
  const auto faces = [&](int axis, int j, const Fields& row) {
    const int count = frame.ni + 1 - axis;
    convective(context, axis, frame.at(0, j), count, row);
    if constexpr (Sys::viscous) {
      if (Sys::turbulent || !context.convective_only)
        add_viscous_row<Sys, T>(context, axis, frame.at(0, j), count, row);
    }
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
