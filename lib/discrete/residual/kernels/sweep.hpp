#pragma once

#include <utility>

#include "discrete/residual/stencils.hpp"
#include "physics/flux/fluxes.hpp"
#include "physics/flux/limiters.hpp"

// The residual, row by row: with vectors for T its value, and with dual vectors its directional derivative.
// The context is passed by value, so that the compiler knows that no store changes it.
namespace steadfast::kernels {

using Doubles = Simd<double, register_bytes / 8>;
using Floats = Simd<float, register_bytes / 4>;

/// Writes the terms of `count` faces of one axis, from face `first` on, into a row.
using FaceRow = void (*)(KernelContext context, int axis, int first, int count, Fields row);

/// The states of the four cells in a row round face k.
template <class Medium, class T>
std::array<State<T>, 4> states_round(const KernelContext& context, int axis, int k) {
  const int step = context.frame.step(axis);
  const auto state = [&](int offset) { return state_at<Medium, T>(context.fields, k + offset * step); };
  return {state(-2), state(-1), state(0), state(1)};
}

// A scheme gives the flux through face k.

/// An upwind flux of the states that a limiter reconstructs, or without one of the two cells' own. Most faces are far
/// from any shock, and take a shorter way to the same flux.
template <class F, class L = void>
struct Upwind {
  static constexpr bool reconstructs = !std::is_void_v<L>;
  static constexpr bool damps = F::traits.holds_shear_layers;
  static constexpr bool is_local = std::is_base_of_v<Supersonic, L>;

  template <class Medium, class T>
  static auto flux(const KernelContext& context, int axis, int k) {
    const auto w = states_round<Medium, T>(context, axis, k);
    if constexpr (Medium::compressible) {
      if (any(margin<Value<T>>(context, axis, k) > 0.0)) [[unlikely]]
        return near_shock<T>(context, axis, k);
    }
    const Normal<T> n = normal_at<T>(context.metrics, axis, k);
    if constexpr (reconstructs) {
      using Smooth = std::conditional_t<is_local, Unlimited, L>;
      State<T> left = reconstruct<Smooth, Medium>(w[0], w[1], w[2], context.constants);
      State<T> right = reconstruct<Smooth, Medium>(w[3], w[2], w[1], context.constants);
      if constexpr (L::traits.is_centred) {
        State<T> middle = mean(w[1], w[2]);
        L::template centre<Medium>(left, right, middle, n,
                                   (1 - context.constants.supersonic_share) * L::template calmness<Medium>(middle),
                                   context.constants.centring);
      }
      return F::flux(Medium{}, left, right, n, context.constants);
    } else {
      return F::flux(Medium{}, w[1], w[2], n, context.constants);
    }
  }

 private:
  /// Positive where the shock fix acts, or a limiter that acts only in places.
  template <class Vector>
  static Vector margin(const KernelContext& context, int axis, int k) {
    Vector largest = 0.0;
    if (context.constants.shock_fix) {
      const ShockSensor<Vector> sensor(context, axis, k);
      if constexpr (reconstructs) largest = sensor.margin_across();
      if constexpr (damps) largest = larger(largest, sensor.margin_along());
    }
    if constexpr (is_local) {
      for (const State<Vector>& w : states_round<Compressible, Vector>(context, axis, k))
        largest = larger(largest, Supersonic::margin(w));
    }
    if constexpr (std::is_same_v<L, LowDissipation>)
      largest = larger(largest, Vector(context.constants.van_albada_share));
    // The planes hold no states beyond a boundary face, whose flux is found elsewhere.
    return select(context.metrics.get<Vector>(flux_area_planes + axis, k) > 0.0, largest, 0.0);
  }

  template <class T>
  [[gnu::noinline, gnu::flatten]] static std::array<T, 4> near_shock(const KernelContext context, int axis, int k) {
    const Constants& constants = context.constants;
    const auto w = states_round<Compressible, T>(context, axis, k);
    const ShockSensor<T> sensor(context, axis, k);
    const T along = damps && constants.shock_fix ? sensor.along() : T(0.0);
    const Normal<T> n = normal_at<T>(context.metrics, axis, k);
    State<T> left = w[1];
    State<T> right = w[2];
    if constexpr (reconstructs) {
      const T across = constants.shock_fix ? sensor.across() : T(0.0);
      const auto flattened = [&](const State<T>& sloped, const State<T>& cell) {
        State<T> face = blend(sloped, cell, shock_fix::either(across, along));
        // Damping a radial velocity that grows with the radius would push the flow off the axis.
        if (context.axisymmetric) face.v = blend(sloped, cell, across).v;
        return face;
      };
      left = flattened(reconstruct<L, Compressible>(w[0], w[1], w[2], constants), left);
      right = flattened(reconstruct<L, Compressible>(w[3], w[2], w[1], constants), right);
      if constexpr (L::traits.is_centred) {
        State<T> middle = mean(w[1], w[2]);
        T calm = (1 - constants.supersonic_share) * L::template calmness<Compressible>(middle) *
                 (1.0 - shock_fix::either(across, along));
        // The flow just behind a strong shock is slow, but far from smooth.
        for (const State<T>& cell : w) calm = calm * (1.0 - L::share(cell));
        L::template centre<Compressible>(left, right, middle, n, calm, constants.centring);
        if (constants.van_albada_share > 0) {
          Constants plain = constants;
          plain.limiter_threshold *= constants.flow_speed < 1 ? constants.flow_speed : 1;
          const T share(constants.van_albada_share);
          left = blend(left, flattened(reconstruct<VanAlbada, Compressible>(w[0], w[1], w[2], plain), w[1]), share);
          right = blend(right, flattened(reconstruct<VanAlbada, Compressible>(w[3], w[2], w[1], plain), w[2]), share);
        }
      }
    }
    std::array<T, 4> flux = F::flux(Compressible{}, left, right, n, constants);
    if constexpr (damps) shock_fix::damp(flux, left, right, n, along);
    return flux;
  }
};

template <class F, bool Dissipates>
struct Centred {
  template <class Medium, class T>
  static auto flux(const KernelContext& context, int axis, int k) {
    const auto w = states_round<Medium, T>(context, axis, k);
    const Normal<T> n = normal_at<T>(context.metrics, axis, k);
    return Dissipates ? F::template flux<Medium, T>(w, n, context.constants)
                      : F::template mean_flux<Medium>(w[1], w[2], n);
  }
};

template <class Medium, class Scheme, class T>
[[gnu::flatten]] void convective_row(const KernelContext context, int axis, int first, int count, const Fields row) {
  using Vector = Value<T>;
  for (int i = 0; i < count; i += Vector::width) {
    const int k = first + i;
    const auto flux = Scheme::template flux<Medium, T>(context, axis, k);
    const auto area = context.metrics.get<Vector>(flux_area_planes + axis, k);
    for (int e = 0; e < Medium::equations; ++e) row.set(e, i, select(area > 0.0, area * value_or_slope(flux[e]), 0.0));
  }
}

template <class Sys, class T>
[[gnu::flatten]] void add_viscous_row(const KernelContext context, int axis, int first, int count, const Fields row) {
  using Vector = Value<T>;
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
      row = context.convective_only ? convective_row<Medium, Centred<F, false>, T>
                                    : convective_row<Medium, Centred<F, true>, T>;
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
  using Vector = Value<T>;
  for (int i = 0; i < context.frame.ni; i += Vector::width) {
    const int k = context.frame.at(i, j);
    const auto scale = context.metrics.get<Vector>(inverse_perimeter_plane, k);
    const auto outflow = [&](int e) {
      return (across.get<Vector>(e, i + 1) - across.get<Vector>(Sys::right_term(e), i)) +
             (above.get<Vector>(e, i) - below.get<Vector>(Sys::right_term(e), i));
    };
    for (int e = 0; e < Sys::flow; ++e) net.set(e, i, scale * outflow(e));
    if constexpr (Sys::turbulent) {
      const auto sources = sources_of<Sys>(local_flow(Cell<Sys, T>::at(context.fields, k), context.constants),
                                           surroundings_at<Sys, T>(context, k), context.constants);
      const auto volume = context.metrics.get<Vector>(volume_plane, k);
      for (int s = 0; s < Sys::variables; ++s)
        net.set(Sys::flow + s, i, scale * (outflow(Sys::flow + s) - volume * value_or_slope(sources[s])));
    }
  }
}

template <class Sys, class T>
[[gnu::flatten]] void add_hoop_row(const KernelContext context, int j, const Fields net) {
  using Vector = Value<T>;
  for (int i = 0; i < context.frame.ni; i += Vector::width) {
    const int k = context.frame.at(i, j);
    Surroundings<T, Sys::variables> around{};
    if constexpr (Sys::viscous) around = surroundings_at<Sys, T>(context, k);
    const Vector force = value_or_slope(hoop_force(context, k, Cell<Sys, T>::at(context.fields, k), around));
    net.set(2, i, net.get<Vector>(2, i) - force * context.metrics.get<Vector>(inverse_perimeter_plane, k));
  }
}

template <int N, class Real>
void merge_row(const Real* __restrict from, std::ptrdiff_t pitch, int cells, double* __restrict to) {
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
  const auto scratch = [&](int n) { return context.scratch_from(n * Sys::face_terms); };
  const Fields across = scratch(0);
  const Fields net = scratch(1);
  Fields below = scratch(2);
  Fields above = scratch(3);
  faces(1, 0, below);
  for (int j = 0; j < frame.nj; ++j) {
    faces(0, j, across);
    faces(1, j + 1, above);
    balance_row<Sys, T>(context, j, across, below, above, net);
    if (context.axisymmetric) add_hoop_row<Sys, T>(context, j, net);
    const int count = frame.ni * Sys::unknowns;
    const std::ptrdiff_t first = static_cast<std::ptrdiff_t>(j) * count;
    merge_row<Sys::unknowns>(net.of<Value<T>>(0), net.size, frame.ni, result + first);
    finish(first, count);
    std::swap(below, above);
  }
}

/// With `diagonal`, if there is one, times the direction.
template <class Vector>
void sweep_slopes(const KernelContext& context, const double* diagonal, const double* direction, double* result) {
  const auto add_diagonal = [=](std::ptrdiff_t first, int count) {
    if (diagonal == nullptr) return;
    for (std::ptrdiff_t k = first; k < first + count; ++k) result[k] += diagonal[k] * direction[k];
  };
  with_system(context, [&]<class Sys>(Sys /*system*/) { sweep<Sys, Dual<Vector, 1>>(context, result, add_diagonal); });
}

}  // namespace steadfast::kernels
