#pragma once

#include "discrete/residual/residual.hpp"

namespace steadfast {

/// A CFL number at which the four stages are stable with the case's flux and residual smoothing.
double stable_cfl(const Case& setup);

/// The case's CFL number. The default takes the place of one that the central flux can bear and no upwind flux can,
/// so that a case file's flux can be changed alone.
double cfl_of(const Case& setup);

/// The local time steps of an explicit march, from the CFL and von Neumann numbers (Lee and Dulikravich 1991,
/// equations 42 to 46), for the state that the grid last saw.
class ExplicitSteps {
 public:
  explicit ExplicitSteps(const Discretization& grid);

  void update(double cfl);

  /// For each unknown, dt/V times the perimeter over the CFL number: it turns a residual into a change per unit CFL.
  std::span<const double> factors() const { return factors_; }

  /// With smoothing, the square root of dt/V is taken out of those factors and applied after it. The change is then a
  /// positive definite multiple of the net fluxes, and stays stable however the steps vary from cell to cell.
  std::span<const double> factors_after_smoothing() const { return roots_; }

 private:
  void scale_continuity(double coefficient);
  void take_out_roots();

  const Discretization& grid_;
  Radii radii_;
  std::vector<double> perimeters_;
  std::vector<double> steps_;  ///< dt/V over the CFL number, per cell
  std::vector<double> factors_;
  std::vector<double> roots_;
};

}  // namespace steadfast
