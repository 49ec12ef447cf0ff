#include "discrete/functionals/forces.hpp"

#include <algorithm>
#include <numbers>

#include "core/collective.hpp"
#include "discrete/residual/wall_stress.hpp"
#include "physics/turbulence/spalart_allmaras.hpp"

namespace steadfast {
namespace {

/// What the fluid does to a wall face, per unit area.
struct WallLoad {
  double pressure = 0;  ///< above the free stream's
  Point traction;
  double temperature = 1;
  double heat_flux = 0;
};

/// The load on face n, or with dual numbers for T its derivative.
template <class Sys, class T>
WallLoad load_on(const Residual& residual, const StateView& view, std::size_t n) {
  const BoundaryFace& face = residual.geometry().boundary.faces[n];
  const State<double>& on_face = view.boundaries.state(n);
  T pressure = on_face.p - residual.equations().stream().state.p;
  if constexpr (is_dual<T>) pressure.slope[0] = view.boundaries.state_slope(n).p;
  WallLoad load{value_or_slope(pressure), {}, Sys::Medium::temperature(on_face)};
  if constexpr (Sys::viscous) {
    const KernelContext context = focused(view.context, residual.layout().patches[face.patch]);
    const WallStress<T> stress = stress_on<Sys, T>(context, face);
    // A no-slip wall has no viscous normal stress. What the scheme leaves of one is part of its estimate of the
    // pressure.
    load.pressure += value_or_slope(stress.normal);
    if (face.segment.condition->is_slip_wall()) return load;
    load.traction = value_or_slope(stress.shear) * face.tangent;
    if constexpr (Sys::Medium::compressible && !is_dual<T>)
      load.heat_flux = stress.heat - dot(load.traction, {on_face.u, on_face.v});
  }
  return load;
}

template <class T = double, class Visit>
void for_each_wall_face(const Residual& residual, Vec state, const Visit& visit) {
  const StateView view = residual.view(state);
  const BoundaryGeometry& boundary = residual.geometry().boundary;
  with_system(view.context, [&]<class Sys>(Sys /*system*/) {
    for (std::size_t n = 0; n < boundary.walls; ++n) {
      if (boundary.faces[n].owned >= 0) visit(boundary.faces[n], load_on<Sys, T>(residual, view, n));
    }
  });
}

/// The height of the first cell's centre, in wall units.
double yplus_of(const KernelContext& context, const BoundaryFace& face, double shear) {
  if (!context.model->viscous) return 0;
  const auto on_wall = [&](FieldPlane plane) {
    return context.compressible
               ? 0.5 * (context.fields[plane][face.cell] + context.fields[plane][face.cell - face.inward])
               : 1;
  };
  const double height =
      context.axisymmetric ? face.depth : 0.5 * context.metrics[volume_plane][face.cell] / face.geometry.area;
  return height * std::sqrt(std::abs(shear * on_wall(rho_plane))) /
         laminar_viscosity<Compressible>(on_wall(temperature_plane), context.constants);
}

/// The slope of nu-tilde at a wall, over that in a turbulent layer of the same friction.
double turbulence_index_of(const KernelContext& context, const BoundaryFace& face, double shear) {
  const double nu_tilde = context.constants.viscosity * context.fields[turbulence_planes][face.cell];
  const double rho = context.compressible ? context.fields[rho_plane][face.cell] : 1;
  return nu_tilde > 0 ? nu_tilde / (SpalartAllmaras::kappa * face.depth * std::sqrt(std::abs(shear) / rho)) : 0;
}

/// What a face adds to the coefficients, which is linear in its load.
Forces forces_from(const Residual& residual, const BoundaryFace& face, const WallLoad& load) {
  const ReferenceSettings& reference = residual.equations().definition().reference;
  const FreeStream& stream = residual.equations().stream();
  const Point downstream{stream.direction.x, stream.direction.y};
  const bool is_round = residual.geometry().is_axisymmetric;
  const double area = is_round ? std::numbers::pi / 4 * square(reference.size()) : reference.size();
  const double scale = face.geometry.area / (stream.dynamic_pressure() * area);
  const Point pressure = scale * load.pressure * face.geometry.normal;
  const Point friction = scale * load.traction;
  const Point force = pressure + friction;
  const Point arm = face.geometry.centre - reference.centre();
  return {is_round ? 0 : cross(downstream, force), dot(downstream, force), dot(downstream, pressure),
          dot(downstream, friction), is_round ? 0 : -cross(arm, force) / reference.size()};
}

/// The forces on `count` parts of the walls. `part_of` gives a face's.
template <class PartOf>
std::vector<Forces> forces_on_parts(const Residual& residual, Vec state, std::size_t count, const PartOf& part_of) {
  std::vector<double> all(4 * count);  // of each part: lift, pressure drag, viscous drag, moment
  for_each_wall_face(residual, state, [&](const BoundaryFace& face, const WallLoad& load) {
    const Forces forces = forces_from(residual, face, load);
    double* sum = &all[4 * part_of(face)];
    for (const double term : {forces.cl, forces.cd_pressure, forces.cd_viscous, forces.cm}) *sum++ += term;
  });
  reduce(residual.layout().comm, all, MPI_SUM);
  std::vector<Forces> forces;
  for (std::size_t k = 0; k < all.size(); k += 4)
    forces.push_back({all[k], all[k + 1] + all[k + 2], all[k + 1], all[k + 2], all[k + 3]});
  return forces;
}

template <class T>
std::vector<CellForces> on_cells(const Residual& residual, Vec state) {
  std::vector<CellForces> all;
  for_each_wall_face<T>(residual, state, [&](const BoundaryFace& face, const WallLoad& load) {
    if (!face.segment.is_tunnel_wall) all.push_back({face.owned, forces_from(residual, face, load)});
  });
  return all;
}

}  // namespace

Forces forces_of(const Residual& residual, Vec state) {
  return forces_on_parts(residual, state, 2,
                         [](const BoundaryFace& face) { return face.segment.is_tunnel_wall ? 1 : 0; })[0];
}

std::vector<Forces> forces_by_segment(const Residual& residual, Vec state) {
  return forces_on_parts(residual, state, residual.layout().segments.size(),
                         [](const BoundaryFace& face) { return face.segment_number; });
}

std::vector<CellForces> forces_by_face(const Residual& residual, Vec state) {
  return on_cells<double>(residual, state);
}

std::vector<CellForces> force_slopes_by_face(const Residual& residual, Vec state) {
  return on_cells<Dual<double, 1>>(residual, state);
}

std::vector<SurfacePoint> surface_of(const Residual& residual, Vec state) {
  const FreeStream& stream = residual.equations().stream();
  const KernelContext& context = residual.view(state).context;
  std::vector<SurfacePoint> own;
  for_each_wall_face(residual, state, [&](const BoundaryFace& face, const WallLoad& load) {
    const double shear = cross(face.geometry.normal, load.traction);
    own.push_back({face.segment.side, face.along, face.geometry.centre, load.pressure / stream.dynamic_pressure(),
                   shear / stream.dynamic_pressure(), yplus_of(context, face, shear), load.temperature,
                   load.heat_flux / std::pow(stream.constants.speed, 3), -1 * face.geometry.normal});
    own.back().block = face.segment.block;
    if (context.model->predicts_transition && face.segment.condition->no_slip)
      own.back().turbulence_index = turbulence_index_of(context, face, shear);
  });
  std::vector<SurfacePoint> all = gathered(residual.layout().comm, own);
  if (rank_of(residual.layout().comm) != 0) return {};
  std::sort(all.begin(), all.end(), [](const SurfacePoint& a, const SurfacePoint& b) {
    return std::tuple(a.block, a.side, a.face) < std::tuple(b.block, b.side, b.face);
  });
  return all;
}

}  // namespace steadfast
