#pragma once

#include "discrete/residual/boundary_state.hpp"
#include "discrete/residual/residual.hpp"

// The loads come from the wall fluxes of the residual itself.
namespace steadfast {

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

}  // namespace steadfast
