#pragma once

#include <petscdm.h>

#include "core/aligned.hpp"
#include "discrete/layout/halo.hpp"
#include "discrete/residual/boundaries.hpp"

namespace steadfast {

/// Spectral radii times face area, per owned cell.
struct Radii {
  std::array<AlignedVector<double>, 2> convective;
  std::array<AlignedVector<double>, 2> viscous;
  AlignedVector<double> turbulence;
};

/// How the compact Jacobian departs from the scheme: it is of first order, and takes viscous gradients from two cells.
struct CompactScheme {
  bool upwind = true;  ///< replace the central flux by Roe's, whose blocks an incomplete factorisation can bear
  int slots = compact_slots;
};

/// The residual R(Q) of a case on one grid: each cell's net outflow, divided by its perimeter. It keeps the state
/// that it last saw in its planes, which the members without a state argument read. All members are collective.
class Discretization {
 public:
  Discretization(MPI_Comm comm, const Case& setup, const Domain& domain, Partition partition);
  Discretization(const Discretization&) = delete;
  Discretization& operator=(const Discretization&) = delete;

  /// Takes a new angle, Mach number or Reynolds number.
  void set_flow(const Case& setup);

  OwnedVec make_vector() const;
  void set_uniform(Vec state) const;
  void load(Vec state);
  void residual(Vec state, Vec result);

  /// Without the terms that a Runge-Kutta step may freeze: artificial dissipation and, in laminar flow, viscosity.
  void convective_residual(Vec state, Vec result);

  /// (diagonal + dR/dQ) direction, from one pass of dual numbers. `diagonal` may be null.
  void jacobian_times(Vec state, Vec diagonal, Vec direction, Vec result, Derivative derivative = Derivative::exact);

  /// Hands over the blocks of each row of cells in turn, with the number of its first cell.
  using RowVisitor = std::function<void(int first_cell, const float* blocks)>;
  void compact_jacobian(const CompactScheme& scheme, const RowVisitor& visit) const;

  void spectral_radii(double beta, Radii& radii) const;

  MPI_Comm comm() const { return comm_; }
  const Case& setup() const { return setup_; }
  const Stream& stream() const { return stream_; }
  const Partition& partition() const { return partition_; }
  const Box& box() const { return box_; }
  const Grid& nodes() const { return nodes_; }
  const KernelContext& context() const { return context_; }
  const std::vector<Segment>& segments() const { return segments_; }
  const std::vector<PetscInt>& numbers() const { return halo_.numbers(); }
  Boundaries& boundaries() { return boundaries_; }
  const Boundaries& boundaries() const { return boundaries_; }
  int unknowns() const { return (context_.compressible ? 4 : 3) + (context_.turbulent ? 1 : 0); }
  int line_axis() const { return line_axis_; }

  /// No boundary sets the level of pressure.
  bool is_closed() const;

  /// A metric plane over the owned cells.
  std::vector<double> cell_metric(MetricPlane plane) const;

  /// Calls visit(number in the box, index in the planes).
  template <class Visit>
  void for_each_cell(const Visit& visit) const {
    for (int j = 0; j < box_.nj; ++j) {
      for (int i = 0; i < box_.ni; ++i) visit(j * box_.ni + i, context_.frame.at(i, j));
    }
  }

 private:
  Discretization(MPI_Comm comm, const Case& setup, const Atlas& atlas, Partition partition);
  void sum_fluxes(const KernelContext& context, Vec state, Vec result);

  MPI_Comm comm_;
  Case setup_;
  Stream stream_;
  Partition partition_;
  Box box_;
  Frame frame_;
  Grid nodes_;
  std::vector<Segment> segments_;
  int line_axis_;
  Handle<DM, DMDestroy> dmda_;
  Halo halo_;
  Boundaries boundaries_;
  AlignedVector<double> metrics_;
  AlignedVector<double> fields_;
  AlignedVector<double> scratch_;
  KernelContext context_;
};

}  // namespace steadfast
