#pragma once

#include "discrete/residual/system.hpp"
#include "physics/fluid/viscous.hpp"
#include "physics/flux/shock_fix.hpp"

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

/// The viscous terms of a face per unit area. `sample(plane)` gives a variable's value and gradient there,
/// `in_cell(side, plane)` its value in the left (0) or the right (1) cell, `smoothed(plane, sample)` the gradient
/// that a model is to see, and `advected(plane, normal velocity, negligible value)` what second order adds to its flux.
template <class Sys, class T, class Sampler, class InCell, class Smoothed, class Advected>
std::array<T, Sys::face_terms> viscous_terms(const Sampler& sample, const InCell& in_cell, const Smoothed& smoothed,
                                             const Advected& advected, const KernelContext& context, int axis, int k) {
  using Medium = typename Sys::Medium;
  const Constants& constants = context.constants;
  const auto metric = [&](int planes) { return context.metrics.get<Value<T>>(planes + axis, k); };
  const Normal<T> n = normal_at<T>(context.metrics, axis, k);
  Sample<T> u = sample(u_plane);
  Sample<T> v = sample(v_plane);
  Sample<T> temperature = Medium::compressible ? sample(temperature_plane) : Sample<T>{T(1.0), T(0.0), T(0.0)};
  const T laminar = laminar_viscosity<Medium>(temperature.value, constants);
  const T hoop_strain = v.value * (context.axisymmetric ? metric(face_inverse_radius_planes) : 0.0);

  std::array<T, Sys::face_terms> terms;
  T eddy(0.0);
  if constexpr (Sys::turbulent) {
    FaceFlow<T, Sys::variables> face;
    face.mean.rho = Medium::compressible ? sample(rho_plane).value : T(1.0);
    face.mean.nu = laminar / face.mean.rho;
    face.left_rho = Medium::compressible ? in_cell(0, rho_plane) : T(1.0);
    face.right_rho = Medium::compressible ? in_cell(1, rho_plane) : T(1.0);
    if constexpr (Sys::Model::traits.reads_face_surroundings) {
      face.around.u = smoothed(u_plane, u);
      face.around.v = smoothed(v_plane, v);
      face.around.hoop_strain = hoop_strain;
      face.around.wall.inverse_distance_squared = metric(face_inverse_distance_squared_planes);
    }
#pragma GCC unroll 4
    for (int s = 0; s < Sys::variables; ++s) {
      Sample<T> q = sample(turbulence_planes + s);
      face.mean.q[s] = q.value;
      face.around.q[s] = {q.x, q.y};
      face.left[s] = in_cell(0, turbulence_planes + s);
      face.right[s] = in_cell(1, turbulence_planes + s);
    }
    face.eddy_viscosity = Sys::Model::eddy_viscosity(face.mean, face.around, constants);
    eddy = face.mean.rho * face.eddy_viscosity;
    const T normal_velocity = u.value * n.x + v.value * n.y;
    auto diffusivities = Sys::Model::diffusivities(face, constants);
#pragma GCC unroll 4
    for (int s = 0; s < Sys::variables; ++s) {
      // The differences along the face could drive a variable that spans many decades below zero.
      const TurbulenceVariable& variable = Sys::variable(s);
      const T jump = face.right[s] - face.left[s];
      const T normal_gradient = variable.is_logarithmic
                                    ? jump * (metric(through_x_planes) * n.x + metric(through_y_planes) * n.y)
                                    : face.around.q[s].x * n.x + face.around.q[s].y * n.y;
      auto parts = transport(jump, normal_gradient, normal_velocity, diffusivities[s]);
      if (variable.negligible && constants.second_order_turbulence > 0) {
        const T added =
            advected(turbulence_planes + s, normal_velocity * constants.second_order_turbulence, *variable.negligible);
        parts = {parts[0] + added, parts[1] + added};
      }
      terms[Sys::flow + s] = variable.rate_of_unknown(parts[0], face.left[s]);
      terms[Sys::right_term(Sys::flow + s)] = variable.rate_of_unknown(parts[1], face.right[s]);
    }
  }
  auto flux = viscous_flux<Medium>(u, v, temperature, hoop_strain, laminar, eddy, n, constants);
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

/// The gradient `sharp` of face k, with the mean of its two cells' central differences in place of the difference
/// through it. An eddy viscosity that fell as its own face's shear rose would leave a sawtooth in the velocity
/// undamped.
template <class T>
Gradient<T> smoothed_gradient(const KernelContext& context, int axis, int k, int plane, const Sample<T>& sharp) {
  const int step = context.frame.step(axis);
  const auto metric = [&](int planes) { return context.metrics.get<Value<T>>(planes + axis, k); };
  const auto at = [&](int offset) { return context.fields.get<T>(plane, k + offset * step); };
  const T change = select(metric(open_area_planes) > 0.0, 0.25 * (at(1) - at(-2)) - 0.75 * (at(0) - at(-1)), T(0.0));
  return {sharp.x + change * metric(through_x_planes), sharp.y + change * metric(through_y_planes)};
}

/// What second order adds to the flux of a model's variable through face k, if that lies between two cells.
template <class T>
T second_order_advection(const KernelContext& context, int axis, int k, int plane, const T& velocity,
                         double negligible) {
  const int step = context.frame.step(axis);
  const auto is_forwards = value_of(velocity) > 0.0;
  const auto at = [&](int forwards, int backwards) {
    return select(is_forwards, context.fields.get<T>(plane, k + forwards * step),
                  context.fields.get<T>(plane, k + backwards * step));
  };
  const T cell = at(-1, 0);
  return select(context.metrics.get<Value<T>>(open_area_planes + axis, k) > 0.0,
                velocity * change_to_face(cell, cell - at(-2, 1), at(0, -1) - cell, negligible), T(0.0));
}

template <class Sys, class T>
std::array<T, Sys::face_terms> viscous_terms_at(const KernelContext& context, int axis, int k) {
  const int left = k - context.frame.step(axis);
  const auto sample = [&](int plane) { return sample_at<T>(context, axis, k, plane); };
  const auto in_cell = [&](int is_right, int plane) { return context.fields.get<T>(plane, is_right ? k : left); };
  const auto smoothed = [&](int plane, const Sample<T>& sharp) {
    return smoothed_gradient(context, axis, k, plane, sharp);
  };
  const auto advected = [&](int plane, const T& velocity, double negligible) {
    return second_order_advection(context, axis, k, plane, velocity, negligible);
  };
  return viscous_terms<Sys, T>(sample, in_cell, smoothed, advected, context, axis, k);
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
  const auto smoothed = [&](int plane, const Sample<T>& sharp) {
    // The difference through the face has a quarter share in the smoothed gradient.
    const auto exact = smoothed_gradient(context, axis, k, plane, sample_at<Value<T>>(context, axis, k, plane));
    return Gradient<T>{exact.x + 0.25 * (sharp.x - value_of(sharp.x)), exact.y + 0.25 * (sharp.y - value_of(sharp.y))};
  };
  const auto advected = [](int /*plane*/, const T& /*velocity*/, double /*negligible*/) { return T(0.0); };
  return viscous_terms<Sys, T>(sample, in_cell, smoothed, advected, context, axis, k);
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
  const T hoop_strain = context.fields.get<T>(v_plane, k) * (context.axisymmetric ? metric(inverse_radius_plane) : 0.0);
  Surroundings<T, Sys::variables> around{
      gradient(u_plane), gradient(v_plane), {}, hoop_strain, {metric(inverse_distance_squared_plane)},
      {T(0.0), T(0.0)}};
  if constexpr (Sys::Model::traits.predicts_transition) {
    around.wall.normal = {metric(wall_normal_x_plane), metric(wall_normal_y_plane)};
    around.wall.tripped = metric(tripped_plane);
    const int step = context.frame.step(context.wall_axis);
    around.beside = {context.fields.get<T>(turbulence_planes, k - step),
                     context.fields.get<T>(turbulence_planes, k + step)};
  }
  for (int s = 0; s < Sys::variables; ++s) around.q[s] = gradient(turbulence_planes + s);
  return around;
}

/// The model's sources, as rates of change of the unknowns.
template <class Sys, class T>
std::array<T, Sys::variables> sources_of(const LocalFlow<T, Sys::variables>& flow,
                                         const Surroundings<T, Sys::variables>& around, const Constants& constants) {
  auto sources = Sys::Model::sources(flow, around, constants);
#pragma GCC unroll 4
  for (int s = 0; s < Sys::variables; ++s) sources[s] = Sys::variable(s).rate_of_unknown(sources[s], flow.q[s]);
  return sources;
}

/// What pressure and the hoop stress add to the radial momentum of cell k, in an axisymmetric flow.
template <class Sys, class T>
T hoop_force(const KernelContext& context, int k, const Cell<Sys, T>& cell,
             const Surroundings<T, Sys::variables>& around) {
  T stress(0.0);
  if constexpr (Sys::viscous) {
    const auto flow = local_flow(cell, context.constants);
    T eddy(0.0);
    if constexpr (Sys::turbulent) eddy = flow.rho * Sys::Model::eddy_viscosity(flow, around, context.constants);
    const T strain = cell.w.v * context.metrics.get<Value<T>>(inverse_radius_plane, k);
    stress = hoop_stress<typename Sys::Medium>(strain, around.u.x + around.v.y, flow.rho * flow.nu, eddy);
  }
  return (cell.w.p - stress) * context.metrics.get<Value<T>>(hoop_area_plane, k);
}

/// Reads the pressures round the two cells of face k for the shock fix. `across` compares each cell's neighbours on
/// the line through the face, and `along` those beside it, which differ where the face crosses a shock's front.
template <class T>
class ShockSensor {
 public:
  ShockSensor(const KernelContext& context, int axis, int k)
      : fields_(context.fields),
        metrics_(context.metrics),
        axis_(axis),
        right_(k),
        step_(context.frame.step(axis)),
        side_(context.frame.step(1 - axis)) {}

  T across() const { return strength(step_); }
  /// At an irregular node the face's two cells would not agree on their neighbours, and so not on the flux.
  T along() const { return strength(side_) * (1.0 - metrics_.get<Value<T>>(irregular_planes + axis_, right_)); }

  // Positive where those are, and much cheaper.
  T margin_across() const { return margin(step_); }
  T margin_along() const { return margin(side_); }

 private:
  T pressure(int cell) const { return fields_.get<T>(p_plane, cell); }

  T strength(int step) const {
    const auto in_cell = [&](int k) { return shock_fix::strength(pressure(k - step), pressure(k + step)); };
    return shock_fix::either(in_cell(right_ - step_), in_cell(right_));
  }

  T margin(int step) const {
    const auto in_cell = [&](int k) { return shock_fix::margin(pressure(k - step), pressure(k + step)); };
    return larger(in_cell(right_ - step_), in_cell(right_));
  }

  Fields fields_;
  MetricView metrics_;
  int axis_, right_, step_, side_;
};

}  // namespace steadfast
