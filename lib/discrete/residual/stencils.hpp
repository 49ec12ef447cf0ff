#pragma once

#include "discrete/residual/system.hpp"
#include "physics/fluid/viscous.hpp"

// Gathers what pointwise physics needs from the planes. Face k of an axis lies between cells k - step and k.
// Locals that hold several dual numbers are not const, since GCC then copies them through memory.
namespace steadfast {

template <class T>
Normal<T> normal_at(const MetricView& metrics, int axis, int k) {
  return {metrics.get<Value<T>>(normal_x_planes + axis, k), metrics.get<Value<T>>(normal_y_planes + axis, k)};
}

template <class Sys, class T>
LocalFlow<T, Sys::variables> local_flow(const Cell<Sys, T>& cell, const Constants& constants) {
  return {cell.w.rho, laminar_viscosity<typename Sys::Medium>(cell.temperature, constants) / cell.w.rho,
          cell.turbulence};
}

/// The viscous terms of a face per unit area. `sample(plane)` gives a variable's value and gradient there, and
/// `in_cell(side, plane)` its value in the left (0) or the right (1) cell.
template <class Sys, class T, class Sampler, class InCell>
std::array<T, Sys::face_terms> viscous_terms(const Sampler& sample, const InCell& in_cell, const KernelContext& context,
                                             int axis, int k) {
  using Medium = typename Sys::Medium;
  const Constants& constants = context.constants;
  const Normal<T> n = normal_at<T>(context.metrics, axis, k);
  Sample<T> u = sample(u_plane);
  Sample<T> v = sample(v_plane);
  Sample<T> temperature = Medium::compressible ? sample(temperature_plane) : Sample<T>{T(1.0), T(0.0), T(0.0)};
  const T laminar = laminar_viscosity<Medium>(temperature.value, constants);

  std::array<T, Sys::face_terms> terms;
  T eddy(0.0);
  if constexpr (Sys::turbulent) {
    const T rho = Medium::compressible ? sample(rho_plane).value : T(1.0);
    LocalFlow<T, Sys::variables> face{rho, laminar / rho, {}};
    std::array<T, Sys::variables> left, right;
    for (int s = 0; s < Sys::variables; ++s) {
      left[s] = in_cell(0, turbulence_planes + s);
      right[s] = in_cell(1, turbulence_planes + s);
      face.q[s] = 0.5 * (left[s] + right[s]);
    }
    eddy = rho * Sys::Model::eddy_viscosity(face, constants);
    auto diffusivities = Sys::Model::diffusivities(face, left, right, constants);
    for (int s = 0; s < Sys::variables; ++s) {
      auto parts = transport(right[s] - left[s], sample(turbulence_planes + s).along(n), u.value * n.x + v.value * n.y,
                             diffusivities[s]);
      terms[Sys::flow + s] = parts[0];
      terms[Sys::right_term(Sys::flow + s)] = parts[1];
    }
  }
  const Value<T> inverse_radius =
      context.axisymmetric ? context.metrics.get<Value<T>>(face_inverse_radius_planes + axis, k) : 0.0;
  auto flux = viscous_flux<Medium>(u, v, temperature, v.value * inverse_radius, laminar, eddy, n, constants);
  for (int e = 0; e < Sys::flow; ++e) terms[e] = flux[e];
  return terms;
}

/// A variable on face k, with a gradient that is exact for a linear field, from the six cells round the face.
template <class T>
Sample<T> sample_at(const KernelContext& context, int axis, int k, int plane) {
  const int left = k - context.frame.step(axis);
  const int side = context.frame.step(1 - axis);
  const auto metric = [&](int planes) { return context.metrics.get<Value<T>>(planes + axis, k); };
  const auto at = [&](int cell) { return context.fields.get<T>(plane, cell); };
  const T through = at(k) - at(left);
  const T along = (at(k + side) - at(k - side)) + (at(left + side) - at(left - side));
  return {0.5 * (at(k) + at(left)), through * metric(through_x_planes) + along * metric(along_x_planes),
          through * metric(through_y_planes) + along * metric(along_y_planes)};
}

template <class Sys, class T>
std::array<T, Sys::face_terms> viscous_terms_at(const KernelContext& context, int axis, int k) {
  const int left = k - context.frame.step(axis);
  const auto sample = [&](int plane) { return sample_at<T>(context, axis, k, plane); };
  const auto in_cell = [&](int is_right, int plane) { return context.fields.get<T>(plane, is_right ? k : left); };
  return viscous_terms<Sys, T>(sample, in_cell, context, axis, k);
}

/// From the face's two cells alone.
template <class Sys, class T>
std::array<T, Sys::face_terms> two_point_viscous_terms(const Cell<Sys, T>& left, const Cell<Sys, T>& right,
                                                       const KernelContext& context, int axis, int k) {
  const auto metric = [&](int planes) { return context.metrics.get<Value<T>>(planes + axis, k); };
  const auto sample = [&](int plane) {
    const T through = right[plane] - left[plane];
    return Sample<T>{0.5 * (left[plane] + right[plane]), through * metric(through_x_planes),
                     through * metric(through_y_planes)};
  };
  const auto in_cell = [&](int is_right, int plane) { return (is_right ? right : left)[plane]; };
  return viscous_terms<Sys, T>(sample, in_cell, context, axis, k);
}

/// Of cell k, by central differences. The compiler drops the gradients that a model does not read.
template <class Sys, class T>
Surroundings<T, Sys::variables> surroundings_at(const KernelContext& context, int k) {
  const auto metric = [&](int plane) { return context.metrics.get<Value<T>>(plane, k); };
  const auto gradient = [&](int plane) {
    const auto across = [&](int step) {
      return context.fields.get<T>(plane, k + step) - context.fields.get<T>(plane, k - step);
    };
    const T along_i = across(1);
    const T along_j = across(context.frame.pitch);
    return Gradient<T>{along_i * metric(gradient_x_planes) + along_j * metric(gradient_x_planes + 1),
                       along_i * metric(gradient_y_planes) + along_j * metric(gradient_y_planes + 1)};
  };
  Surroundings<T, Sys::variables> around{
      gradient(u_plane), gradient(v_plane), {}, metric(inverse_distance_squared_plane)};
  for (int s = 0; s < Sys::variables; ++s) around.q[s] = gradient(turbulence_planes + s);
  return around;
}

/// What pressure and the hoop stress add to the radial momentum of cell k, in an axisymmetric flow. The gradient of
/// the velocity is given, as du/dx + dv/dy.
template <class Sys, class T>
T hoop_force(const KernelContext& context, int k, const Cell<Sys, T>& cell, const T& planar_dilatation) {
  T stress(0.0);
  if constexpr (Sys::viscous) {
    const auto flow = local_flow(cell, context.constants);
    T eddy(0.0);
    if constexpr (Sys::turbulent) eddy = flow.rho * Sys::Model::eddy_viscosity(flow, context.constants);
    const T strain = cell.w.v * context.metrics.get<Value<T>>(inverse_radius_plane, k);
    stress = hoop_stress<typename Sys::Medium>(strain, planar_dilatation, flow.rho * flow.nu, eddy);
  }
  return (cell.w.p - stress) * context.metrics.get<Value<T>>(hoop_area_plane, k);
}

}  // namespace steadfast
