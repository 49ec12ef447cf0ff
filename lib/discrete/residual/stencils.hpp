#pragma once

#include "discrete/layout/planes.hpp"
#include "physics/fluid/viscous.hpp"
#include "physics/turbulence/spalart_allmaras.hpp"

// Gathers what pointwise physics needs from the planes. Face k of an axis lies between cells k - step and k.
namespace steadfast {

/// The equations being solved, as a type.
template <class MediumType, bool Viscous, bool Turbulent>
struct System {
  using Medium = MediumType;
  static constexpr bool viscous = Viscous;
  static constexpr bool turbulent = Turbulent;
  static constexpr int flow = Medium::equations;
  static constexpr int unknowns = flow + (turbulent ? 1 : 0);
  /// The turbulence equation is not conservative: a face has one term for each of its cells.
  static constexpr int face_terms = flow + (turbulent ? 2 : 0);
};

template <class Medium, class T>
State<T> state_at(const Fields& fields, int k) {
  return {Medium::compressible ? fields.get<T>(rho_plane, k) : T(1.0), fields.get<T>(u_plane, k),
          fields.get<T>(v_plane, k), fields.get<T>(p_plane, k)};
}

template <class T>
Normal<T> normal_at(const MetricView& metrics, int axis, int k) {
  return {metrics.get<Value<T>>(normal_x_planes + axis, k), metrics.get<Value<T>>(normal_y_planes + axis, k)};
}

/// All that the planes hold of one cell.
template <class T>
struct Cell {
  State<T> w;
  T temperature;
  T nu;  ///< the Spalart-Allmaras unknown

  const T& operator[](FieldPlane plane) const {
    return plane == rho_plane           ? w.rho
           : plane == u_plane           ? w.u
           : plane == v_plane           ? w.v
           : plane == p_plane           ? w.p
           : plane == temperature_plane ? temperature
                                        : nu;
  }
};

template <class Sys, class T>
Cell<T> cell_from_unknowns(const T* q) {
  const State<T> w = Sys::Medium::primitive(q);
  return {w, Sys::Medium::temperature(w), Sys::turbulent ? q[Sys::unknowns - 1] : T(0.0)};
}

template <class Sys, class T>
Cell<T> cell_at(const Fields& fields, int k) {
  return {state_at<typename Sys::Medium, T>(fields, k),
          Sys::viscous && Sys::Medium::compressible ? fields.get<T>(temperature_plane, k) : T(1.0),
          Sys::turbulent ? fields.get<T>(nu_plane, k) : T(0.0)};
}

template <class Sys, class T>
void set_cell(const Fields& fields, int k, const Cell<T>& cell) {
  if constexpr (Sys::Medium::compressible) fields.set(rho_plane, k, cell.w.rho);
  fields.set(u_plane, k, cell.w.u);
  fields.set(v_plane, k, cell.w.v);
  fields.set(p_plane, k, cell.w.p);
  if constexpr (Sys::viscous && Sys::Medium::compressible) fields.set(temperature_plane, k, cell.temperature);
  if constexpr (Sys::turbulent) fields.set(nu_plane, k, cell.nu);
}

/// Cell k, differentiated with respect to its unknowns, which take the directions from `first` on.
template <class Sys, class D>
Cell<D> seeded_cell(const Fields& fields, int k, int first) {
  const Cell<Value<D>> cell = cell_at<Sys, Value<D>>(fields, k);
  const auto conserved = Sys::Medium::conserved(cell.w);
  std::array<D, Sys::unknowns> q;
#pragma GCC unroll 8
  for (int e = 0; e < Sys::unknowns; ++e) q[e] = D::variable(e < Sys::flow ? conserved[e] : cell.nu, first + e);
  return cell_from_unknowns<Sys>(q.data());
}

/// The viscous terms of a face per unit area. `sample(plane)` gives a variable's value and gradient there.
template <class Sys, class T, class Sampler>
std::array<T, Sys::face_terms> viscous_terms(const Sampler& sample, const T& nu_left, const T& nu_right,
                                             const Normal<T>& n, const Constants& constants) {
  using Medium = typename Sys::Medium;
  const Sample<T> u = sample(u_plane);
  const Sample<T> v = sample(v_plane);
  const Sample<T> temperature = Medium::compressible ? sample(temperature_plane) : Sample<T>{T(1.0), T(0.0), T(0.0)};
  const T laminar = laminar_viscosity<Medium>(temperature.value, constants);
  std::array<T, Sys::face_terms> terms;
  T eddy(0.0);
  if constexpr (Sys::turbulent) {
    const T rho = Medium::compressible ? sample(rho_plane).value : T(1.0);
    const T nu = laminar / rho;
    const Sample<T> unknown = sample(nu_plane);
    eddy = rho * spalart_allmaras::eddy_viscosity(constants.nu_tilde_unit * unknown.value, nu);
    const auto transport = spalart_allmaras::transport(nu_left, nu_right, unknown.along(n),
                                                       u.value * n.x + v.value * n.y, nu, constants.nu_tilde_unit);
    terms[Sys::flow] = transport[0];
    terms[Sys::flow + 1] = transport[1];
  }
  const auto flux = viscous_flux<Medium>(u, v, temperature, laminar, eddy, n, constants);
  for (int e = 0; e < Sys::flow; ++e) terms[e] = flux[e];
  return terms;
}

/// With gradients that are exact for a linear field, from the six cells round the face.
template <class Sys, class T>
std::array<T, Sys::face_terms> viscous_terms_at(const Fields& fields, const MetricView& metrics, const Frame& frame,
                                                int axis, int k, const Constants& constants) {
  const int left = k - frame.step(axis);
  const int side = frame.step(1 - axis);
  const auto metric = [&](int planes) { return metrics.get<Value<T>>(planes + axis, k); };
  const auto sample = [&](FieldPlane plane) {
    const auto at = [&](int cell) { return fields.get<T>(plane, cell); };
    const T through = at(k) - at(left);
    const T along = (at(k + side) - at(k - side)) + (at(left + side) - at(left - side));
    return Sample<T>{0.5 * (at(k) + at(left)), through * metric(through_x_planes) + along * metric(along_x_planes),
                     through * metric(through_y_planes) + along * metric(along_y_planes)};
  };
  const auto nu = [&](int cell) { return Sys::turbulent ? fields.get<T>(nu_plane, cell) : T(0.0); };
  return viscous_terms<Sys>(sample, nu(left), nu(k), normal_at<T>(metrics, axis, k), constants);
}

/// From the face's two cells alone.
template <class Sys, class T>
std::array<T, Sys::face_terms> two_point_viscous_terms(const Cell<T>& left, const Cell<T>& right,
                                                       const MetricView& metrics, int axis, int k,
                                                       const Constants& constants) {
  const auto sample = [&](FieldPlane plane) {
    const T through = right[plane] - left[plane];
    return Sample<T>{0.5 * (left[plane] + right[plane]), through * metrics.get<Value<T>>(through_x_planes + axis, k),
                     through * metrics.get<Value<T>>(through_y_planes + axis, k)};
  };
  return viscous_terms<Sys>(sample, left.nu, right.nu, normal_at<T>(metrics, axis, k), constants);
}

/// dv/dx - du/dy in cell k.
template <class T>
T vorticity_at(const Fields& fields, const MetricView& metrics, const Frame& frame, int k) {
  const auto part = [&](int axis) {
    const int step = frame.step(axis);
    const auto change = [&](FieldPlane plane) {
      return fields.get<T>(plane, k + step) - fields.get<T>(plane, k - step);
    };
    return change(v_plane) * metrics.get<Value<T>>(gradient_x_planes + axis, k) -
           change(u_plane) * metrics.get<Value<T>>(gradient_y_planes + axis, k);
  };
  return part(0) + part(1);
}

/// The source of the turbulence unknown, integrated over cell k.
template <class Medium, class T>
T turbulence_source(const Cell<T>& cell, const T& vorticity, const MetricView& metrics, int k,
                    const Constants& constants) {
  const T nu = laminar_viscosity<Medium>(cell.temperature, constants) / cell.w.rho;
  return spalart_allmaras::source(constants.nu_tilde_unit * cell.nu, nu, magnitude(vorticity),
                                  metrics.get<Value<T>>(inverse_distance_squared_plane, k)) *
         (metrics.get<Value<T>>(volume_plane, k) * (1 / constants.nu_tilde_unit));
}

}  // namespace steadfast
