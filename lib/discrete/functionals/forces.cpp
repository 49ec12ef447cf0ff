#include "discrete/functionals/forces.hpp"

#include <numbers>

#include "core/collective.hpp"
#include "discrete/functionals/wall_loads.hpp"

namespace steadfast {
namespace {

/// What a face adds to the coefficients, which is linear in its load.
Forces forces_from(const Residual& residual, const BoundaryFace& face, const WallLoad& load) {
  const ReferenceSettings& reference = residual.equations().definition().reference;
  const FreeStream& stream = residual.equations().stream();
  const Point downstream{stream.direction.x, stream.direction.y};
  const bool is_round = residual.geometry().is_axisymmetric;
  const double area = is_round ? std::numbers::pi / 4 * square(reference.size()) : reference.size();
  const double scale = face.geometry.area / (stream.dynamic_pressure() * area);
  const FaceLoad scaled{scale * load.pressure * face.geometry.normal, scale * load.traction,
                        (1 / reference.size()) * (face.geometry.centre - reference.centre()), downstream, is_round};
  Forces forces;
  for (const Functional& functional : functionals) forces[functional] = functional.share(scaled);
  return forces;
}

/// The forces on `count` parts of the walls. `part_of` gives a face's.
template <class PartOf>
std::vector<Forces> forces_on_parts(const Residual& residual, Vec state, std::size_t count, const PartOf& part_of) {
  std::vector<Forces> sums(count);
  for_each_wall_face(residual, state, [&](const BoundaryFace& face, const WallLoad& load) {
    sums[part_of(face)].add(forces_from(residual, face, load));
  });
  reduce(residual.layout().comm, {sums[0].values.data(), count * functionals.size()}, MPI_SUM);
  return sums;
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

}  // namespace steadfast
