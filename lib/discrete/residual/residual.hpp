#pragma once

#include "discrete/layout/geometry.hpp"
#include "discrete/residual/boundaries.hpp"
#include "discrete/residual/row_scaling.hpp"
#include "discrete/residual/single_planes.hpp"

namespace steadfast {

/// Spectral radii times face area, per owned cell.
struct Radii {
  std::array<AlignedVector<double>, 2> convective;
  std::array<AlignedVector<double>, 2> viscous;
  AlignedVector<double> turbulence;
};

/// A state in primitive variables, with its halo and its ghosts.
struct StateView {
  const KernelContext& context;  ///< a stencil needs it `focused` on its patch
  const Boundaries& boundaries;
};

/// The residual R(Q) of a flow on one grid: each cell's net outflow, divided by its perimeter. The layout and the
/// geometry must outlive it. The members that take a state are collective.
class Residual {
 public:
  /// Throws InputError for a scheme or for boundaries that do not suit the flow. The rows of one that is
  /// `followed_in_time` stay those of the conservation laws, whatever the Mach number.
  Residual(const Layout& layout, const Geometry& geometry, const FlowDefinition& flow, bool followed_in_time = false);
  Residual(const Residual&) = delete;
  Residual& operator=(const Residual&) = delete;

  /// Takes another free stream or inviscid scheme. The fluid, the model and the viscous terms must stay the same.
  void set_flow(const FlowDefinition& flow) { set_flow(flow, layout_.segments); }
  /// The same, with the flow that is to be expected between other segments than the layout's.
  void set_flow(const FlowDefinition& flow, std::span<const Segment> segments);

  /// Until the flow is set again. It changes the Jacobian, and never the residual.
  void set_limiter_lag(double share) { context_.constants.limiter_lag = share; }

  /// See `Boundaries::hold`.
  void hold(std::optional<Couplings> couplings);

  const Layout& layout() const { return layout_; }
  const Geometry& geometry() const { return geometry_; }
  const FlowEquations& equations() const { return equations_; }
  const RowScaling& scaling() const { return scaling_; }
  /// The factor on V/dt in a pseudo-time step.
  double inertia(int unknown) const;
  /// The factor on dQ/dt in real time: a cell's volume over its perimeter, and 0 for an incompressible pressure.
  OwnedVec capacity() const;
  /// No boundary sets the level of pressure.
  bool is_closed() const;
  /// The start that suits the conditions.
  OwnedVec uniform_state() const;

  /// `convective` leaves out what a Runge-Kutta step may freeze: artificial dissipation and laminar viscosity.
  enum class Terms { all, convective };
  /// Given `rows`, this and `jacobian_times` find only the rows of those cells, and the others mean nothing.
  void evaluate(Vec state, Vec result, Terms terms = Terms::all, const Strips* rows = nullptr) const;
  double norm_at(Vec state) const;
  /// What a relative residual is measured against. It leaves out the rows of a model's logarithms, which in a uniform
  /// stream dwarf the rest, so that a tolerance means the same for every model.
  double uniform_norm() const;

  /// (diagonal + dR/dQ) direction, from one pass of dual numbers. `diagonal` may be null.
  void jacobian_times(Vec state, Vec diagonal, Vec direction, Vec result, Derivative derivative = Derivative::exact,
                      const Strips* rows = nullptr) const;

  /// The same in single precision, in half the time. The error is about 1e-7 of the faces' terms, which nearly cancel
  /// for a smooth direction, so it serves only a linear solve that seeks few digits.
  void single_jacobian_times(Vec state, Vec diagonal, Vec direction, Vec result) const;
  /// In a very slow gas, single precision keeps too few digits of the pressure's changes.
  bool suits_single_precision() const { return equations_.stream().constants.pressure_scale() >= 1e-3; }

  /// `beta` is the artificial compressibility of a march.
  void spectral_radii(Vec state, double beta, Radii& radii) const;

  /// Holds until another state is given to any member. It costs nothing if this one was the last, and is unchanged.
  StateView view(Vec state) const;
  /// The same, with the planes of single precision as well.
  StateView single_view(Vec state) const;
  /// Frees those until they are needed again.
  void release_singles();

 private:
  /// Fills the halo, and calls `fill_owned(unknowns)` while that is on its way.
  template <class FillOwned>
  void load_with(Vec state, const double* direction, const FillOwned& fill_owned) const;
  void load(Vec state, const double* direction, Derivative derivative) const;
  template <class Kernel>
  void sweep_slopes(Vec diagonal, const Reading& direction, Vec result, const Strips* rows, const Kernel& kernel) const;

  const Layout& layout_;
  const Geometry& geometry_;
  FlowEquations equations_;
  bool followed_in_time_;
  RowScaling scaling_;

  // Work space, on which no result depends.
  mutable KernelContext context_;
  mutable Boundaries boundaries_;
  AlignedVector<double> fields_, scratch_;
  mutable std::array<std::vector<double>, 2> received_;
  mutable std::optional<VectorVersion> loaded_;
  mutable std::optional<SinglePlanes> singles_;  ///< made when they are first needed
  mutable bool is_rounded_ = false;              ///< they hold the loaded state
};

}  // namespace steadfast
