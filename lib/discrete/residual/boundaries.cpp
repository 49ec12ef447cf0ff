#include "discrete/residual/boundaries.hpp"

#include "core/collective.hpp"
#include "discrete/residual/boundary_state.hpp"
#include "physics/fluid/hiemenz.hpp"

namespace steadfast {
namespace {

using Tangent = Dual<double, 1>;
constexpr double gamma = Compressible::gamma;

State<double> gas_state(double pressure_ratio, double temperature, double mach, const Direction<double>& direction) {
  const double speed = mach * std::sqrt(temperature);
  return {pressure_ratio / temperature, speed * direction.x, speed * direction.y, pressure_ratio / gamma};
}

/// Inflow is described by the state that has its totals at the free stream's Mach number.
State<double> outer_gas(const ConditionValues& values, const Direction<double>& direction, double stream_mach) {
  const double heating = 1 + 0.5 * (gamma - 1) * stream_mach * stream_mach;
  const double temperature =
      values.total_temperature ? *values.total_temperature / heating : values.temperature.value_or(1);
  const double pressure = values.total_pressure ? *values.total_pressure / std::pow(heating, gamma / (gamma - 1))
                                                : values.pressure.value_or(1);
  const double mach =
      values.speed ? *values.speed * stream_mach / std::sqrt(temperature) : values.mach.value_or(stream_mach);
  return gas_state(pressure, temperature, mach, direction);
}

State<double> outer_incompressible(const BoundaryFace& face, const Direction<double>& direction,
                                   const FlowSettings& flow) {
  const ConditionValues& values = face.segment.values;
  if (values.profile == Profile::hiemenz) {
    return hiemenz_flow(face.geometry.centre.x, face.geometry.centre.y, flow.reynolds.value_or(1e30));
  }
  double speed = values.speed.value_or(1);
  if (values.profile == Profile::parabolic) {
    // The face's average of 6 s (1 - s), so that the mean speed is exact.
    const auto [from, to] = face.stretch;
    speed *= 3 * (from + to) - 2 * (from * from + from * to + to * to);
  }
  return {1, speed * direction.x, speed * direction.y, values.pressure.value_or(0)};
}

/// To the face, from two cells. Density and pressure take a form that agrees to second order and stays positive.
template <class Medium, class T>
State<T> extrapolated(const State<T>& first, const State<T>& second) {
  const auto linear = [](const T& a, const T& b) { return 1.5 * a - 0.5 * b; };
  const auto positive = [](const T& a, const T& b) { return 2.0 * a * a / (a + b); };
  if constexpr (Medium::compressible) {
    return {positive(first.rho, second.rho), linear(first.u, second.u), linear(first.v, second.v),
            positive(first.p, second.p)};
  } else {
    return {first.rho, linear(first.u, second.u), linear(first.v, second.v), linear(first.p, second.p)};
  }
}

double summed(MPI_Comm comm, double x, Derivative /*derivative*/) { return reduced(comm, x, MPI_SUM); }
Tangent summed(MPI_Comm comm, const Tangent& x, Derivative derivative) {
  std::array parts{x.value, derivative == Derivative::exact ? x.slope[0] : 0};
  reduce(comm, parts, MPI_SUM);
  Tangent sum(parts[0]);
  sum.slope[0] = parts[1];
  return sum;
}

}  // namespace

void Boundaries::set_flow(const FlowEquations& equations) {
  stream_ = equations.stream();
  sites_.clear();
  for (const BoundaryFace& face : geometry_.faces) {
    const ConditionValues& values = face.segment.values;
    const Direction<double> direction = values.angle ? direction_at(*values.angle) : stream_.direction;
    const State<double> outer = equations.is_gas() ? outer_gas(values, direction, stream_.constants.speed)
                                                   : outer_incompressible(face, direction, equations.definition().flow);
    sites_.push_back({values, face.geometry.centre, face.normal(), face.tangent, outer});
  }
}

template <class Sys, class T>
void Boundaries::fill(const KernelContext& context, Derivative derivative) {
  using Medium = typename Sys::Medium;
  const Fields& fields = context.fields;
  T circulation(0.0);

  // Fills the ghosts of face n, and gives its pressure.
  const auto apply = [&](std::size_t n) {
    const BoundaryFace& face = geometry_.faces[n];
    const auto first = Cell<Sys, T>::at(fields, face.cell);
    const auto second = Cell<Sys, T>::at(fields, face.cell + face.inward);
    const State<T> w = context.first_order ? first.w : extrapolated<Medium>(first.w, second.w);
    const Cell<Sys, T> on_face = on_boundary(face, sites_[n], first, {w, first.w, circulation}, stream_);
    ghost_beyond(face, on_face, first).store(fields, face.cell - face.inward);
    if (!face.is_mirror) {
      const auto flux = Medium::flux(on_face.w, face.normal());
      for (int e = 0; e < Sys::flow; ++e) fluxes_[n][e] = value_or_slope(flux[e]) * face.geometry.area;
    } else if (face.owned >= 0) {
      mirrored(second, face.normal()).store(fields, face.cell - 2 * face.inward);
    }
    pressures_[n] = value_of(on_face.w.p);
    return on_face.w.p;
  };

  // The walls come first, since their lift gives the far field its circulation.
  T lift(0.0);
  for (std::size_t n = 0; n < geometry_.walls; ++n) {
    const BoundaryFace& face = geometry_.faces[n];
    const double span = face.geometry.area * cross({stream_.direction.x, stream_.direction.y}, face.geometry.normal);
    lift = lift + (apply(n) - stream_.state.p) * (face.owned < 0 ? 0 : span);
  }
  if (stream_.vortex) circulation = summed(comm_, lift, derivative) / stream_.constants.speed;
  for (std::size_t n = geometry_.walls; n < geometry_.faces.size(); ++n) apply(n);

  for (const Corner& corner : geometry_.corners) {
    const auto at = [&](int offset) { return Cell<Sys, T>::at(fields, corner.position + offset); };
    const auto [along_i, along_j] = corner.inward;
    const Cell<Sys, T> ghost = corner.mirror_axis >= 0 ? mirrored(at(corner.inward[corner.mirror_axis]), corner.normal)
                                                       : continued(at(along_i), at(along_j), at(along_i + along_j));
    ghost.store(fields, corner.position);
  }
}

void Boundaries::fill_ghosts(const KernelContext& context, Derivative derivative) {
  with_system(context, [&]<class Sys>(Sys /*system*/) {
    if (derivative == Derivative::none) return fill<Sys, double>(context, derivative);
    fill<Sys, Tangent>(context, derivative);
  });
}

void Boundaries::add_fluxes(const KernelContext& context, double* residual) const {
  with_system(context, [&]<class Sys>(Sys /*system*/) {
    for (std::size_t n = 0; n < geometry_.faces.size(); ++n) {
      const BoundaryFace& face = geometry_.faces[n];
      if (face.owned < 0 || face.is_mirror) continue;
      const double scale = context.metrics[inverse_perimeter_plane][face.cell];
      for (int e = 0; e < Sys::flow; ++e) residual[face.owned * Sys::unknowns + e] += scale * fluxes_[n][e];
    }
  });
}

}  // namespace steadfast
