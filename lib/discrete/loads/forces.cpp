#include "discrete/loads/forces.hpp"

#include <algorithm>

#include "core/collective.hpp"
#include "discrete/residual/stencils.hpp"

namespace steadfast {
namespace {

/// What the fluid does to a wall face, per unit area.
struct WallLoad {
  double pressure = 0;  ///< above the free stream's
  Point traction;
};

template <class Visit>
void for_each_wall_face(const Residual& residual, Vec state, const Visit& visit) {
  const StateView view = residual.view(state);
  const BoundaryGeometry& boundary = residual.geometry().boundary;
  with_system(view.context, [&]<class Sys>(Sys /*system*/) {
    for (std::size_t n = 0; n < boundary.walls; ++n) {
      const BoundaryFace& face = boundary.faces[n];
      if (face.owned < 0) continue;
      WallLoad load{view.boundaries.pressure(n) - residual.equations().stream().state.p, {}};
      if constexpr (Sys::viscous) {
        const auto terms = viscous_terms_at<Sys, double>(view.context, face.axis(), face.plane_index());
        const Point stress = (face.inward < 0 ? 1 : -1) * Point{terms[1], terms[2]};
        // A wall has no viscous normal stress. What the scheme leaves of one is part of its estimate of the pressure.
        load.pressure += dot(stress, face.geometry.normal);
        load.traction = dot(stress, face.tangent) * face.tangent;
      }
      visit(face, load);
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
  const double height = 0.5 * context.metrics[volume_plane][face.cell] / face.geometry.area;
  return height * std::sqrt(std::abs(shear * on_wall(rho_plane))) /
         laminar_viscosity<Compressible>(on_wall(temperature_plane), context.constants);
}

}  // namespace

Forces forces_of(const Residual& residual, Vec state) {
  const ReferenceSettings& reference = residual.equations().definition().reference;
  const FreeStream& stream = residual.equations().stream();
  const Point downstream{stream.direction.x, stream.direction.y};
  std::array<double, 4> sums{};  // lift, pressure drag, viscous drag, moment
  for_each_wall_face(residual, state, [&](const BoundaryFace& face, const WallLoad& load) {
    const Point pressure = load.pressure * face.geometry.area * face.geometry.normal;
    const Point friction = face.geometry.area * load.traction;
    sums[0] += cross(downstream, pressure + friction);
    sums[1] += dot(downstream, pressure);
    sums[2] += dot(downstream, friction);
    sums[3] -= cross(face.geometry.centre - Point{reference.x, reference.y}, pressure + friction) / reference.length;
  });
  reduce(residual.layout().comm, sums, MPI_SUM);
  for (double& sum : sums) sum /= stream.dynamic_pressure() * reference.length;
  return {sums[0], sums[1] + sums[2], sums[1], sums[2], sums[3]};
}

std::vector<SurfacePoint> surface_of(const Residual& residual, Vec state) {
  const FreeStream& stream = residual.equations().stream();
  const Point downstream{stream.direction.x, stream.direction.y};
  const KernelContext& context = residual.view(state).context;
  std::vector<SurfacePoint> own;
  for_each_wall_face(residual, state, [&](const BoundaryFace& face, const WallLoad& load) {
    // A wall across the stream has no downstream: its friction is counted along the rising index.
    const double shear = dot(load.traction, face.tangent) * (dot(face.tangent, downstream) < -1e-9 ? -1 : 1);
    own.push_back({face.segment.side, face.along, face.geometry.centre, load.pressure / stream.dynamic_pressure(),
                   shear / stream.dynamic_pressure(), yplus_of(context, face, shear)});
  });
  std::vector<SurfacePoint> all = gathered(residual.layout().comm, own);
  if (rank_of(residual.layout().comm) != 0) return {};
  std::sort(all.begin(), all.end(), [](const SurfacePoint& a, const SurfacePoint& b) {
    return std::pair(a.side, a.face) < std::pair(b.side, b.face);
  });
  return all;
}

}  // namespace steadfast
