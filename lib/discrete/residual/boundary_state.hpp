#pragma once

#include "discrete/layout/boundary_face.hpp"
#include "discrete/residual/stencils.hpp"
#include "physics/boundary/conditions.hpp"

namespace steadfast {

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
      const T share = incoming(normal_velocity(cell.w, site.normal), stream.constants.flow_speed);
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

}  // namespace steadfast
