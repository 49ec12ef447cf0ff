#pragma once

#include "discrete/layout/boundary_face.hpp"
#include "discrete/residual/equations.hpp"
#include "discrete/residual/kernels.hpp"

namespace steadfast {

/// Which derivative a pass carries through the planes. The point vortex ties each far-field face to each wall face,
/// which a sparse matrix cannot hold: `local` leaves that out.
enum class Derivative { none, exact, local };

/// Applies the boundary conditions of a rank's box. A face's state gives its convective flux and its ghost cell; a
/// line of symmetry has mirrored ghosts and the interior's flux.
class Boundaries {
 public:
  Boundaries(MPI_Comm comm, const BoundaryGeometry& geometry) : comm_(comm), geometry_(geometry) {}

  void set_flow(const FlowEquations& equations);

  /// Fills the ghosts, once the cells and the halo are in the planes.
  void fill_ghosts(const KernelContext& context, Derivative derivative);
  /// Adds the convective fluxes that the last `fill_ghosts` found, or their derivatives, to a residual.
  void add_fluxes(const KernelContext& context, double* residual) const;

  const BoundarySite& site(std::size_t face) const { return sites_[face]; }
  /// As the last `fill_ghosts` found it.
  double pressure(std::size_t face) const { return pressures_[face]; }

 private:
  template <class Sys, class T>
  void fill(const KernelContext& context, Derivative derivative);

  MPI_Comm comm_;
  const BoundaryGeometry& geometry_;
  FreeStream stream_;
  std::vector<BoundarySite> sites_;
  std::vector<std::array<double, Compressible::equations>> fluxes_{geometry_.faces.size()};
  std::vector<double> pressures_ = std::vector<double>(geometry_.faces.size());
};

}  // namespace steadfast
