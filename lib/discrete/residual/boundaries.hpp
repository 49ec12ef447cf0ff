#pragma once

#include "discrete/layout/geometry.hpp"
#include "discrete/residual/equations.hpp"
#include "discrete/residual/kernels.hpp"

namespace steadfast {

/// Which derivative a pass carries through the planes. The point vortex ties each far-field face to each wall face,
/// and a given mass flow ties an outflow's faces together. A sparse matrix cannot hold that: `local` leaves it out.
enum class Derivative { none, exact, local };

/// The numbers by which distant faces act on each other.
struct Couplings {
  double circulation = 0;
  std::vector<double> back_pressures;  ///< of each segment; only those with a given mass flow have one
};

/// The context of the kernels on one patch.
inline KernelContext focused(KernelContext context, const Patch& patch) {
  context.frame = patch.frame;
  context.wall_axis = 1 - patch.line_axis;
  return context;
}

/// Applies the boundary conditions of a rank's cells. A face's state gives its convective flux and its ghost cell; a
/// line of symmetry has mirrored ghosts and the interior's flux.
class Boundaries {
 public:
  Boundaries(const Layout& layout, const BoundaryGeometry& geometry) : layout_(layout), geometry_(geometry) {}

  void set_flow(const FlowEquations& equations);

  /// From now on these are taken as given, and no longer found from the state. Without any they are found again.
  void hold(std::optional<Couplings> couplings) { held_ = std::move(couplings); }

  /// Fills the ghosts and the blends of the rim, once the cells and the halo are in the planes.
  void fill_ghosts(const KernelContext& context, Derivative derivative);
  /// Adds the fluxes that the last `fill_ghosts` found, or their derivatives, to a residual.
  void add_fluxes(const KernelContext& context, double* residual) const;

  const BoundarySite& site(std::size_t face) const { return sites_[face]; }
  // As the last `fill_ghosts` found them.
  const State<double>& state(std::size_t face) const { return states_[face]; }
  /// Its derivative, if one was carried.
  const State<double>& state_slope(std::size_t face) const { return state_slopes_[face]; }
  const Couplings& couplings() const { return couplings_; }
  double back_pressure(std::size_t face) const { return back_pressures_[face]; }
  /// What a face adds to the lift of the point vortex or to a given mass flow, or the derivative of that.
  double summand(std::size_t face) const { return summands_[face]; }

 private:
  template <class Sys, class T>
  void fill(const KernelContext& context, Derivative derivative);
  /// The ghosts of a slip wall continue the flow inside. The shear and the heat that they would pass are taken back.
  template <class Sys, class T>
  void cancel_shear_on_slip_walls(const KernelContext& context);
  /// The state of the interior, taken to a face.
  template <class Sys, class T>
  State<T> inside(const KernelContext& context, const BoundaryFace& face) const;
  /// The pressure that gives a segment its mass flow.
  template <class Sys, class T>
  T back_pressure_of(int outlet, const KernelContext& context, Derivative derivative) const;

  const Layout& layout_;
  const BoundaryGeometry& geometry_;
  FreeStream stream_;
  double mass_flow_unit_ = 1;
  std::vector<BoundarySite> sites_;
  std::vector<std::array<double, Compressible::equations>> fluxes_{geometry_.faces.size()};
  std::vector<State<double>> states_{geometry_.faces.size()}, state_slopes_{geometry_.faces.size()};
  Couplings couplings_{0, std::vector<double>(layout_.segments.size())};
  std::optional<Couplings> held_;
  std::vector<double> back_pressures_ = std::vector<double>(geometry_.faces.size());
  std::vector<double> summands_ = std::vector<double>(geometry_.faces.size());
};

}  // namespace steadfast
