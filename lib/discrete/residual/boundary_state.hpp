#pragma once

#include "discrete/layout/geometry.hpp"
#include "discrete/residual/stencils.hpp"
#include "physics/boundary/conditions.hpp"

namespace steadfast {

/// The free stream's share in a model's variables at an outlet. Fluid that comes back brings them, and nothing diffuses
/// out (Danckwerts, Chem. Eng. Sci. 2, 1953). The edge of a backflow lies in a shear layer, and to hold the free
/// stream's values there would make a step in the strongest turbulence of the flow.
template <class Sys, class T>
T share_in_backflow(const BoundaryFace& face, const Cell<Sys, T>& first, const T& speed, const Constants& constants) {
  const auto flow = local_flow(first, constants);
  const T convection = magnitude(speed) * face.depth;
  return reversal(speed, constants) * convection /
         (convection + Sys::Model::largest_diffusivity(flow, flow.nu, constants));
}

/// The values on a boundary face. `first` is the cell inside. The model's variables have their wall values on a
/// no-slip wall, no gradient at a slip wall, and elsewhere come from the free stream where the flow enters.
template <class Sys, class T>
Cell<Sys, T> on_boundary(const BoundaryFace& face, const BoundarySite& site, const Cell<Sys, T>& first,
                         const Interior<T>& inside, const FreeStream& stream) {
  Cell<Sys, T> cell = first;
  Conditions::visit(face.segment.condition, [&]<class C>(C /*condition*/) {
    if constexpr (!C::traits.is_connection) cell.w = C::template state<typename Sys::Medium>(site, inside, stream);
  });
  if constexpr (Sys::turbulent) {
    if (face.segment.condition->no_slip) {
      cell.turbulence = Sys::Model::on_wall(local_flow(first, stream.constants), face.depth, stream.constants);
    } else if (!face.segment.condition->is_wall) {
      const T un = normal_velocity(cell.w, site.normal);
      const T share = face.segment.condition->is_outlet ? share_in_backflow(face, first, -un, stream.constants)
                                                        : incoming(un, stream.constants.flow_speed);
      const auto outside = Sys::Model::in_free_stream(stream.constants);
      for (int s = 0; s < Sys::variables; ++s)
        cell.turbulence[s] = first.turbulence[s] + share * (outside[s] - first.turbulence[s]);
    }
  }
  cell.temperature = Sys::Medium::temperature(cell.w);
  return cell;
}

/// a + b - c in every variable.
template <class Sys, class T>
Cell<Sys, T> continued(const Cell<Sys, T>& a, const Cell<Sys, T>& b, const Cell<Sys, T>& c) {
  return Cell<Sys, T>::from_planes([&](int plane) { return a[plane] + b[plane] - c[plane]; });
}

template <class Sys, class T>
Cell<Sys, T> mirrored(const Cell<Sys, T>& cell, const Direction<double>& n) {
  return {mirrored(cell.w, n), cell.temperature, cell.turbulence};
}

/// The first ghost beyond a face: the image of the first cell, or such that the face's values lie midway.
template <class Sys, class T>
Cell<Sys, T> ghost_beyond(const BoundaryFace& face, const Cell<Sys, T>& on_face, const Cell<Sys, T>& first) {
  return face.is_mirror ? mirrored(first, face.normal()) : continued(on_face, on_face, first);
}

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
