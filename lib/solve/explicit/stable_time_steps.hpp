#pragma once

#include "solve/problem.hpp"

namespace steadfast {

/// A CFL number at which the four stages are stable with the case's flux and residual smoothing.
double stable_cfl(const FlowEquations& equations, const RungeKuttaSettings& settings);

/// The case's CFL number. The default takes the place of one that the central flux can bear and no upwind flux can,
/// so that a case file's flux can be changed alone.
double cfl_of(const FlowEquations& equations, const RungeKuttaSettings& settings);

/// The local time steps of an explicit march, from the CFL and von Neumann numbers (Lee and Dulikravich 1991,
/// equations 42 to 46), for the problem's present state.
class StableTimeSteps {
 public:
  explicit StableTimeSteps(const Problem& problem);

  void update(double cfl);

  /// For each unknown, dt/V times the perimeter over the CFL number: it turns a residual into a change per unit CFL.
  std::span<const double> factors() const { return factors_; }

  /// With smoothing, the square root of dt/V is taken out of those factors and applied after it. The change is then a
  /// positive definite multiple of the net fluxes, and stays stable however the steps vary from cell to cell.
  std::span<const double> factors_after_smoothing() const { return roots_; }

 private:
  void scale_continuity(double coefficient);
  void take_out_roots();

  const Problem& problem_;
  Radii radii_;
  std::vector<double> perimeters_;
  std::vector<double> steps_;  ///< dt/V over the CFL number, per cell
  std::vector<double> factors_;
  std::vector<double> roots_;
  std::vector<int> line_of_cell_;  ///< among the grid lines of all blocks that leave the walls
  int lines_ = 0;
};

}  // namespace steadfast
