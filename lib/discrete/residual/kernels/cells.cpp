#include "discrete/residual/stencils.hpp"

namespace steadfast::kernels {
namespace {

using Vector = Simd<double, register_bytes / 8>;

template <int N, class Real>
void split_row(const double* __restrict from, int cells, Real* __restrict to, std::ptrdiff_t pitch) {
  for (int i = 0; i < cells; ++i) {
    for (int e = 0; e < N; ++e) to[e * pitch + i] = static_cast<Real>(from[i * N + e]);
  }
}

template <class Sys, class T>
[[gnu::flatten]] void fill(const KernelContext context, const double* unknowns, const double* direction) {
  constexpr int n = Sys::unknowns;
  const Frame& frame = context.frame;
  const Fields row = context.scratch_from(0, n);
  for (int e = 0; e < 2 * n; ++e) row.set(e, frame.ni / Vector::width * Vector::width, Vector(1.0));
  for (int j = 0; j < frame.nj; ++j) {
    const std::ptrdiff_t first = static_cast<std::ptrdiff_t>(j) * frame.ni * n;
    split_row<n>(unknowns + first, frame.ni, row[0], row.size);
    if constexpr (is_dual<T>) split_row<n>(direction + first, frame.ni, row[n], row.size);
    for (int i = 0; i < frame.ni; i += Vector::width) {
      std::array<T, n> q;
      for (int e = 0; e < n; ++e) q[e] = row.get<T>(e, i);
      Cell<Sys, T>::from_unknowns(q.data()).store(context.fields, frame.at(i, j));
    }
  }
}

template <class Sys>
[[gnu::flatten]] void fill_slopes(const KernelContext context, const double* direction) {
  using Floats = Simd<float, register_bytes / 4>;
  constexpr int n = Sys::unknowns;
  const Frame& frame = context.frame;
  const Fields row = context.scratch_from(0);
  const Fields slopes = context.fields.from(context.fields.slopes);
  for (int e = 0; e < n; ++e) row.set(e, frame.ni / Floats::width * Floats::width, Floats(0.0));
  for (int j = 0; j < frame.nj; ++j) {
    split_row<n>(direction + static_cast<std::ptrdiff_t>(j) * frame.ni * n, frame.ni, row.single, row.size);
    for (int i = 0; i < frame.ni; i += Floats::width) {
      std::array<Floats, n> values;
      Cell<Sys, Floats>::at(context.fields, frame.at(i, j)).store_unknowns(values.data());
      std::array<Dual<Floats, 1>, n> q;
      for (int e = 0; e < n; ++e) {
        q[e].value = values[e];
        q[e].slope[0] = row.get<Floats>(e, i);
      }
      auto cell = Cell<Sys, Dual<Floats, 1>>::from_unknowns(q.data());
      Cell<Sys, Floats>::from_planes([&](int plane) { return cell[plane].slope[0]; }).store(slopes, frame.at(i, j));
    }
  }
}

/// The largest diffusivity of any equation.
template <class Sys>
Vector diffusivity(const Cell<Sys, Vector>& cell, const Constants& constants) {
  const auto flow = local_flow(cell, constants);
  const Vector molecular =
      (Sys::Medium::compressible ? larger(4.0 / 3, Compressible::gamma / constants.prandtl) : 1) * flow.nu;
  if constexpr (Sys::turbulent) return Sys::Model::largest_diffusivity(flow, molecular, constants);
  return molecular;
}

template <class Sys>
[[gnu::flatten]] void find_radii(const KernelContext context, double beta, const RadiusArrays radii) {
  const Frame& frame = context.frame;
  const MetricView& metrics = context.metrics;
  for (int j = 0; j < frame.nj; ++j) {
    for (int i = 0; i < frame.ni; i += Vector::width) {
      const int k = frame.at(i, j);
      const int owned = j * frame.ni + i;
      const auto cell = Cell<Sys, Vector>::at(context.fields, k);
      const Vector volume = metrics.get<Vector>(volume_plane, k);
      const Vector viscosity = Sys::viscous ? diffusivity(cell, context.constants) / volume : 0.0;
      // A gas's waves are those of `Compressible::sound`.
      const double scale = Sys::Medium::compressible ? context.constants.sound_scale : 0;
      const Vector sound2 = Sys::Medium::compressible ? scale * Sys::Medium::temperature(cell.w) : beta;
      const Vector sound = scale == 1 ? sqrt(sound2) : 0.0;
      const Vector hoop = context.axisymmetric ? volume * context.metrics.get<Vector>(inverse_radius_plane, k) : 0.0;
      for (int axis = 0; axis < 2; ++axis) {
        const int high = k + frame.step(axis);
        const Vector low_area = metrics.get<Vector>(area_planes + axis, k);
        const Vector high_area = metrics.get<Vector>(area_planes + axis, high);
        const Vector area = 0.5 * (low_area + high_area);
        const Vector flow =
            0.5 * (magnitude(normal_velocity(cell.w, normal_at<Vector>(metrics, axis, k))) * low_area +
                   magnitude(normal_velocity(cell.w, normal_at<Vector>(metrics, axis, high))) * high_area);
        (flow + (scale == 1 ? sound * area : sqrt((1 - scale) * flow * flow + sound2 * area * area)))
            .store(radii.convective[axis] + owned);
        if constexpr (Sys::viscous) (viscosity * (area * area + 0.25 * hoop * hoop)).store(radii.viscous[axis] + owned);
      }
      if constexpr (Sys::turbulent) {
        const Vector rate = Sys::Model::source_stiffness(local_flow(cell, context.constants),
                                                         surroundings_at<Sys, Vector>(context, k), context.constants);
        (rate * volume).store(radii.turbulence + owned);
      }
    }
  }
}

}  // namespace

template <>
void fill_planes<this_isa>(const KernelContext& context, const double* unknowns, const double* direction) {
  with_system(context, [&]<class Sys>(Sys /*system*/) {
    if (direction != nullptr) return fill<Sys, Dual<Vector, 1>>(context, unknowns, direction);
    fill<Sys, Vector>(context, unknowns, direction);
  });
}

template <>
void fill_single_slopes<this_isa>(const KernelContext& context, const double* direction) {
  with_system(context, [&]<class Sys>(Sys /*system*/) { fill_slopes<Sys>(context, direction); });
}

template <>
void spectral_radii<this_isa>(const KernelContext& context, double beta, const RadiusArrays& radii) {
  with_system(context, [&]<class Sys>(Sys /*system*/) { find_radii<Sys>(context, beta, radii); });
}

}  // namespace steadfast::kernels
