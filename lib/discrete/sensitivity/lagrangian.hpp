#pragma once

#include "discrete/functionals/forces.hpp"

namespace steadfast {

/// A functional less the adjoint times the residual, at a fixed state. By anything but the state, it has the
/// derivative that the functional of the converged flow has. It is a sum of one term for each cell, and works on a
/// copy of the geometry, so that a change of many distant metrics can be traced to each. Collective.
class Lagrangian {
 public:
  /// The adjoint must outlive it.
  Lagrangian(const Residual& original, Vec state, const Functional& functional, Vec adjoint);

  Geometry& geometry() { return geometry_; }
  Residual& residual() { return residual_; }
  /// A copy. To first order the sum does not depend on it, as far as the adjoint has converged.
  Vec state() const { return state_; }

  /// Calls `shift(sign)` with 1, -1 and 0, which is to move something by that many steps from where it was. Gives the
  /// change of each cell's term in one step.
  const std::vector<double>& changes(const std::function<void(double)>& shift);
  /// The same from shift(1) alone, at half the cost, once the couplings are local. Given `rows`, only the changes of
  /// those cells mean anything.
  const std::vector<double>& forward_changes(const std::function<void(double)>& shift, const Strips* rows = nullptr);

  /// The change of the whole sum.
  double change(const std::function<void(double)>& shift);

  /// From now on a face acts on distant ones no more. What that would add to the sum goes to its own cell's term.
  void localise_couplings();

 private:
  /// Of the functional and the couplings.
  void add_face_terms(double factor);
  /// Subtracts `factor` times the adjoint times the difference of two residuals.
  void subtract_weighted(Vec high, Vec low, double factor, const Strips* rows);

  Geometry geometry_;
  Residual residual_;
  OwnedVec state_;
  const Functional& functional_;
  Vec adjoint_;
  std::vector<double> multipliers_;  ///< of each segment's summands
  std::array<OwnedVec, 2> residuals_;
  std::vector<double> changes_;
  OwnedVec unshifted_;                   ///< the residual
  std::vector<double> less_face_terms_;  ///< their negatives, without a shift
};

// The derivative by the nodes is a chain of two. The Lagrangian's derivatives by the metrics are central differences,
// each with a step that suits its metric. Those of the metrics by the nodes are exact. Differences in the nodes
// themselves would fail in a thin cell, where any step is too long for the shear or too short for the pressure.

/// Of a metric's size.
inline constexpr double metric_step = 1e-7;

/// By each metric, laid out as the geometry's planes are.
std::vector<double> slopes_by_metrics(Lagrangian& lagrangian);

/// By the numbers of each boundary face.
std::vector<FaceShape<double>> slopes_by_faces(Lagrangian& lagrangian);

/// By the x and y of each node of the whole grid, on every rank. The Lagrangian's couplings are localised.
std::vector<Grid> slopes_by_nodes(Lagrangian& lagrangian, const Domain& domain);

}  // namespace steadfast
