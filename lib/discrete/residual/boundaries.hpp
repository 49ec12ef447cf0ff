#pragma once

#include <mpi.h>

#include <span>

#include "discrete/layout/boundary_face.hpp"
#include "discrete/residual/kernels.hpp"

namespace steadfast {

/// Which derivative a pass carries through the planes. The point vortex ties each far-field face to each wall face,
/// which a sparse matrix cannot hold: `local` leaves that out.
enum class Derivative { none, exact, local };

/// The boundary conditions of a rank's box. A face's state gives its convective flux, and a ghost beyond it such
/// that the face lies midway; a line of symmetry has mirrored ghosts and the interior's flux.
class Boundaries {
 public:
  Boundaries(MPI_Comm comm, const Atlas& atlas, const Box& box, const Frame& frame);

  void set_flow(const Case& setup);

  /// Fills the ghosts, once the cells and the halo are in the planes.
  void fill_ghosts(const KernelContext& context, Derivative derivative);

  /// Adds the convective fluxes that the last `fill_ghosts` found, or their derivatives, to a residual.
  void add_fluxes(const KernelContext& context, double* residual) const;

  /// Adds the faces' part of row j of the compact Jacobian.
  void add_compact_row(const KernelContext& context, int slots, int j, float* blocks) const;

  /// Walls come first.
  std::span<BoundaryFace> faces() { return faces_; }
  std::span<const BoundaryFace> faces() const { return faces_; }

  /// On face n, as the last `fill_ghosts` found it.
  double pressure(std::size_t n) const { return pressures_[n]; }

 private:
  struct Corner {
    int position = 0;
    std::array<int, 2> inward{};
    int mirror_axis = -1;
    Direction<double> normal{};
  };

  template <class Sys, class T>
  void fill(const KernelContext& context, Derivative derivative);

  MPI_Comm comm_;
  std::optional<Stream> stream_;
  std::optional<Point> vortex_;
  std::vector<BoundaryFace> faces_;
  std::vector<std::vector<int>> faces_by_row_;  ///< of the owned cells
  std::vector<Corner> corners_;
  std::vector<std::array<double, 4>> fluxes_;
  std::vector<double> pressures_;
};

}  // namespace steadfast
