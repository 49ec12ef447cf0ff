#pragma once

#include "discrete/layout/boundary_face.hpp"
#include "discrete/residual/stencils.hpp"

namespace steadfast {

/// What viscosity passes to a wall, per unit area.
template <class T>
struct WallStress {
  T normal;  ///< along the normal into the wall, as a pressure is
  T shear;   ///< along the rising index
  T heat;    ///< with the work of those stresses
};

/// On a face of the patch that `context` is focused on.
template <class Sys, class T>
WallStress<T> stress_on(const KernelContext& context, const BoundaryFace& face) {
  const auto terms = viscous_terms_at<Sys, T>(context, face.axis(), face.plane_index());
  const double outwards = face.inward < 0 ? 1 : -1;
  const auto along = [&](Point direction) { return outwards * (terms[1] * direction.x + terms[2] * direction.y); };
  WallStress<T> stress{along(face.geometry.normal), along(face.tangent), T(0.0)};
  if constexpr (Sys::Medium::compressible) {
    stress.heat = outwards * terms[3];
  } else if (face.segment.values.speed || face.segment.condition->is_slip_wall()) {
    // The flux leaves out the transposed gradient, which has a stress where the fluid moves along a wall.
    const Direction<double> n = face.normal();
    const Sample<T> u = sample_at<T>(context, face.axis(), face.plane_index(), u_plane);
    const Sample<T> v = sample_at<T>(context, face.axis(), face.plane_index(), v_plane);
    const auto transposed = [&](Direction<double> direction) {
      return context.constants.viscosity * (u.along(direction) * n.x + v.along(direction) * n.y);
    };
    stress.shear = stress.shear - transposed({face.tangent.x, face.tangent.y});
    if (face.segment.condition->is_slip_wall()) stress.normal = stress.normal - transposed(n);
  }
  return stress;
}

}  // namespace steadfast
