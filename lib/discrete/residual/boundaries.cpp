#include "discrete/residual/boundaries.hpp"

#include "core/collective.hpp"
#include "discrete/residual/boundary_state.hpp"
#include "discrete/residual/outer_states.hpp"

namespace steadfast {
namespace {

using Sloped = Dual<double, 1>;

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
Sloped summed(MPI_Comm comm, const Sloped& x, Derivative derivative) {
  std::array parts{x.value, derivative == Derivative::exact ? x.slope[0] : 0};
  reduce(comm, parts, MPI_SUM);
  Sloped sum(parts[0]);
  sum.slope[0] = parts[1];
  return sum;
}

/// The back pressure at which an outlet passes its mass flow, by Newton's method within a bracket. `passed(pressure)`
/// is the mass flow of the whole outlet, which falls as the pressure rises. If the outlet chokes first, the result is a
/// pressure too low to act.
template <class Passed>
double pressure_for(double mass_flow, double pressure, bool is_gas, const Passed& passed) {
  double low = is_gas ? 0 : -HUGE_VAL;
  double high = HUGE_VAL;
  for (int step = 0; step < 60; ++step) {
    const Sloped flow = passed(Sloped::variable(pressure, 0));
    (flow.value > mass_flow ? low : high) = pressure;
    const double change = flow.slope[0] < 0 ? (mass_flow - flow.value) / flow.slope[0] : NAN;
    if (std::abs(flow.value - mass_flow) <= 1e-8 * std::abs(mass_flow) ||
        std::abs(change) <= 1e-14 * std::abs(pressure))
      break;
    if (pressure + change > low && pressure + change < high) {
      pressure += change;
    } else if (low == 0 && step >= 12) {
      break;
    } else {
      pressure = high == HUGE_VAL ? 2 * pressure : 0.5 * (low + high);
    }
  }
  return pressure;
}

}  // namespace

void Boundaries::set_flow(const FlowEquations& equations) {
  stream_ = equations.stream();
  const FlowSettings& flow = equations.definition().flow;
  mass_flow_unit_ = flow.mass_flow_share * stream_.constants.speed;
  sites_.clear();
  for (const BoundaryFace& face : geometry_.faces) {
    sites_.push_back(site_of(face, layout_.segments, stream_, flow.fluid, flow.reynolds.value_or(1e30)));
  }
}

template <class Sys, class T>
State<T> Boundaries::inside(const KernelContext& context, const BoundaryFace& face) const {
  using Medium = typename Sys::Medium;
  const State<T> first = state_at<Medium, T>(context.fields, face.cell);
  if (context.first_order) return first;
  return extrapolated<Medium>(first, state_at<Medium, T>(context.fields, face.cell + face.inward));
}

template <class Sys, class T>
T Boundaries::back_pressure_of(int outlet, const KernelContext& context, Derivative derivative) const {
  using Medium = typename Sys::Medium;
  const auto sum_over_faces = [&]<class Number>(const auto& term) {
    Number sum(0.0);
    for (const BoundaryFace& face : geometry_.faces)
      if (face.segment_number == outlet && face.owned >= 0) sum = sum + face.geometry.area * term(face);
    return summed(layout_.comm, sum, Derivative::exact);
  };
  const auto mass_flux = [&]<class Number>(const BoundaryFace& face, const State<Number>& w, const Number& pressure) {
    return Medium::flux(outflow_state<Medium>(w, pressure, face.normal(), stream_), face.normal())[0];
  };
  const auto passed = [&](const Sloped& pressure) {
    return sum_over_faces.template operator()<Sloped>([&](const BoundaryFace& face) {
      return mass_flux(face, inside<Sys, double>(context, face).template as<Sloped>(), pressure);
    });
  };
  const Segment& segment = layout_.segments[outlet];
  const double wanted = segment.values.mass_flow.value_or(0) * mass_flow_unit_;
  const double mean_pressure = sum_over_faces.template operator()<double>(
      [&](const BoundaryFace& face) { return inside<Sys, double>(context, face).p / segment.area; });
  const double found = pressure_for(wanted, mean_pressure, Medium::compressible, passed);

  // One more step, from a pressure that has converged, has the exact derivative.
  const Sloped flow = passed(Sloped::variable(found, 0));
  if (!(flow.slope[0] < 0) || std::abs(flow.value - wanted) > 1e-6 * std::abs(wanted) + 1e-12) return T(found);
  if (derivative == Derivative::local) return T(found + (wanted - flow.value) / flow.slope[0]);
  const T actual = sum_over_faces.template operator()<T>(
      [&](const BoundaryFace& face) { return mass_flux(face, inside<Sys, T>(context, face), T(found)); });
  return found + (wanted - actual) / flow.slope[0];
}

template <class Sys, class T>
void Boundaries::fill(const KernelContext& context, Derivative derivative) {
  using Medium = typename Sys::Medium;
  const Fields& fields = context.fields;
  T circulation(0.0);
  std::vector<T> found_pressures(layout_.segments.size());
  for (int outlet = 0; outlet < std::ssize(layout_.segments); ++outlet) {
    if (!layout_.segments[outlet].values.mass_flow) continue;
    found_pressures[outlet] =
        held_ ? T(held_->back_pressures[outlet]) : back_pressure_of<Sys, T>(outlet, context, derivative);
    couplings_.back_pressures[outlet] = value_of(found_pressures[outlet]);
  }

  // Fills the ghosts of face n, and gives its pressure.
  const auto apply = [&](std::size_t n) {
    const BoundaryFace& face = geometry_.faces[n];
    const auto first = Cell<Sys, T>::at(fields, face.cell);
    const T back_pressure = sites_[n].values.mass_flow ? found_pressures[face.segment_number] : T(sites_[n].outer.p);
    const Cell<Sys, T> on_face = on_boundary(
        face, sites_[n], first, {inside<Sys, T>(context, face), first.w, circulation, back_pressure}, stream_);
    ghost_beyond(face, on_face, first).store(fields, face.cell - face.inward);
    if (!face.is_mirror) {
      const auto flux = Medium::flux(on_face.w, face.normal());
      for (int e = 0; e < Sys::flow; ++e) fluxes_[n][e] = value_or_slope(flux[e]) * face.geometry.area;
      summands_[n] = fluxes_[n][0];
    } else if (face.owned >= 0) {
      mirrored(Cell<Sys, T>::at(fields, face.cell + face.inward), face.normal())
          .store(fields, face.cell - 2 * face.inward);
    }
    states_[n] = {value_of(on_face.w.rho), value_of(on_face.w.u), value_of(on_face.w.v), value_of(on_face.w.p)};
    if constexpr (is_dual<T>)
      state_slopes_[n] = {on_face.w.rho.slope[0], on_face.w.u.slope[0], on_face.w.v.slope[0], on_face.w.p.slope[0]};
    back_pressures_[n] = value_of(back_pressure);
    return on_face.w.p;
  };

  // The walls come first, since their lift gives the far field its circulation.
  T lift(0.0);
  for (std::size_t n = 0; n < geometry_.walls; ++n) {
    const BoundaryFace& face = geometry_.faces[n];
    const double span = face.geometry.area * cross({stream_.direction.x, stream_.direction.y}, face.geometry.normal);
    const T part = (apply(n) - stream_.state.p) * (face.owned < 0 ? 0 : span);
    summands_[n] = value_or_slope(part);
    lift = lift + part;
  }
  if (stream_.vortex)
    circulation = held_ ? T(held_->circulation) : summed(layout_.comm, lift, derivative) / stream_.constants.speed;
  couplings_.circulation = value_of(circulation);
  for (std::size_t n = geometry_.walls; n < geometry_.faces.size(); ++n) apply(n);

  for (const Rim::Blend& blend : layout_.rim.blends) {
    for (int plane = 0; plane < turbulence_planes + Sys::variables; ++plane) {
      T sum(0.0);
      for (const auto& [weight, position] : blend.terms) sum = sum + weight * fields.get<T>(plane, position);
      fields.set(plane, blend.position, sum);
    }
  }
  for (const Corner& corner : geometry_.corners) {
    const auto at = [&](int offset) { return Cell<Sys, T>::at(fields, corner.position + offset); };
    const auto [along_i, along_j] = corner.inward;
    const Cell<Sys, T> ghost = corner.mirror_axis >= 0 ? mirrored(at(corner.inward[corner.mirror_axis]),
                                                                  geometry_.faces[corner.mirror].normal())
                                                       : continued(at(along_i), at(along_j), at(along_i + along_j));
    ghost.store(fields, corner.position);
  }
  if constexpr (Sys::viscous) cancel_shear_on_slip_walls<Sys, T>(context);
}

template <class Sys, class T>
void Boundaries::cancel_shear_on_slip_walls(const KernelContext& context) {
  for (std::size_t n = 0; n < geometry_.walls; ++n) {
    const BoundaryFace& face = geometry_.faces[n];
    if (face.segment.condition->no_slip || face.owned < 0) continue;
    const WallStress<T> stress = stress_on<Sys, T>(focused(context, layout_.patches[face.patch]), face);
    const double force = face.geometry.area * value_or_slope(stress.shear);
    fluxes_[n][1] -= force * face.tangent.x;
    fluxes_[n][2] -= force * face.tangent.y;
    fluxes_[n][3] -= face.geometry.area * value_or_slope(stress.heat);
  }
}

void Boundaries::fill_ghosts(const KernelContext& context, Derivative derivative) {
  with_system(context, [&]<class Sys>(Sys /*system*/) {
    if (derivative == Derivative::none) return fill<Sys, double>(context, derivative);
    fill<Sys, Sloped>(context, derivative);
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
