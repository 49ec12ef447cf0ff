#include "discrete/loads/forces.hpp"

#include <algorithm>
#include <numbers>

#include "core/collective.hpp"
#include "discrete/residual/stencils.hpp"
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

/// Adds what viscosity and conduction do.
template <class Sys>
void add_viscous_load(const KernelContext& context, const BoundaryFace& face, const State<double>& on_face,
                      WallLoad& load) {
  const auto terms = viscous_terms_at<Sys, double>(context, face.axis(), face.plane_index());
  const double outwards = face.inward < 0 ? 1 : -1;
  const Point stress = outwards * Point{terms[1], terms[2]};
  // A wall has no viscous normal stress. What the scheme leaves of one is part of its estimate of the pressure.
  load.pressure += dot(stress, face.geometry.normal);
  double shear = dot(stress, face.tangent);
  if constexpr (Sys::Medium::compressible) {
    load.heat_flux = outwards * terms[3] - dot(stress, {on_face.u, on_face.v});
  } else if (face.segment.values.speed) {
    // The flux leaves out the transposed gradient, which has a shear where a wall both moves and bends.
    const auto along_wall = [&](int plane) {
      return sample_at<double>(context, face.axis(), face.plane_index(), plane).along({face.tangent.x, face.tangent.y});
    };
    shear -= context.constants.viscosity * dot(face.geometry.normal, {along_wall(u_plane), along_wall(v_plane)});
  }
  load.traction = shear * face.tangent;
}

template <class Visit>
void for_each_wall_face(const Residual& residual, Vec state, const Visit& visit) {
  const StateView view = residual.view(state);
  const BoundaryGeometry& boundary = residual.geometry().boundary;
  with_system(view.context, [&]<class Sys>(Sys /*system*/) {
    for (std::size_t n = 0; n < boundary.walls; ++n) {
      const BoundaryFace& face = boundary.faces[n];
      if (face.owned < 0) continue;
      const State<double>& w = view.boundaries.state(n);
      WallLoad load{w.p - residual.equations().stream().state.p, {}, Sys::Medium::temperature(w)};
      if constexpr (Sys::viscous)
        add_viscous_load<Sys>(focused(view.context, residual.layout().patches[face.patch]), face, w, load);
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

/// The forces on `count` parts of the walls. `part_of` gives a face's.
template <class PartOf>
std::vector<Forces> forces_on_parts(const Residual& residual, Vec state, std::size_t count, const PartOf& part_of) {
  const ReferenceSettings& reference = residual.equations().definition().reference;
  const FreeStream& stream = residual.equations().stream();
  const Point downstream{stream.direction.x, stream.direction.y};
  const bool is_round = residual.geometry().is_axisymmetric;
  std::vector<double> all(4 * count);  // of each part: lift, pressure drag, viscous drag, moment
  for_each_wall_face(residual, state, [&](const BoundaryFace& face, const WallLoad& load) {
    double* sums = &all[4 * part_of(face)];
    const Point pressure = load.pressure * face.geometry.area * face.geometry.normal;
    const Point friction = face.geometry.area * load.traction;
    sums[1] += dot(downstream, pressure);
    sums[2] += dot(downstream, friction);
    if (is_round) return;
    sums[0] += cross(downstream, pressure + friction);
    sums[3] -= cross(face.geometry.centre - Point{reference.x, reference.y}, pressure + friction) / reference.length;
  });
  reduce(residual.layout().comm, all, MPI_SUM);
  const double area = is_round ? std::numbers::pi / 4 * square(reference.length) : reference.length;
  for (double& sum : all) sum /= stream.dynamic_pressure() * area;
  std::vector<Forces> forces;
  for (std::size_t k = 0; k < all.size(); k += 4)
    forces.push_back({all[k], all[k + 1] + all[k + 2], all[k + 1], all[k + 2], all[k + 3]});
  return forces;
}

}  // namespace

Forces forces_of(const Residual& residual, Vec state) {
  return forces_on_parts(residual, state, 1, [](const BoundaryFace& /*face*/) { return 0; })[0];
}

std::vector<Forces> forces_by_segment(const Residual& residual, Vec state) {
  return forces_on_parts(residual, state, residual.layout().segments.size(),
                         [](const BoundaryFace& face) { return face.segment_number; });
}

std::vector<SurfacePoint> surface_of(const Residual& residual, Vec state) {
  const FreeStream& stream = residual.equations().stream();
  const Point downstream{stream.direction.x, stream.direction.y};
  const KernelContext& context = residual.view(state).context;
  std::vector<SurfacePoint> own;
  for_each_wall_face(residual, state, [&](const BoundaryFace& face, const WallLoad& load) {
    // A wall across the stream has no downstream. Its friction is counted along the rising index of a lone block, and
    // to the left of the stream where there are several, whose indices may run either way.
    const double along = dot(face.tangent, downstream);
    const bool is_across = std::abs(along) <= 1e-9;
    const bool runs_back = is_across ? face.segment.names_block && cross(downstream, face.tangent) < 0 : along < 0;
    const double shear = dot(load.traction, face.tangent) * (runs_back ? -1 : 1);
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
