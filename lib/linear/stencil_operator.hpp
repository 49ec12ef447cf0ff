#pragma once

#include <memory>

#include "discrete/jacobian/jacobians.hpp"

namespace steadfast {

/// V/dt + dR/dQ as our preconditioners read it, attached to the matrix of a KSP: a fixed number of blocks for each
/// owned cell, in single precision and not divided by the perimeter. V/dt is kept apart.
class StencilOperator {
 public:
  enum class Kind {
    upwind,  ///< the compact Jacobian, upwind whatever the flux
    split,   ///< the compact Jacobian of the case's own flux, with the i direction's diagonal in a sixth slot
    exact
  };

  static constexpr int most_slots = 64;  ///< a stencil has 13 cells, and more at an irregular node

  explicit StencilOperator(const Residual& residual) : residual_(residual) {}

  /// The operator that is attached to a matrix. Throws InputError, naming the preconditioner, if there is none.
  static StencilOperator& of(Mat matrix, const char* preconditioner);
  static StencilOperator* find(Mat matrix);
  void attach_to(Mat matrix);

  /// Marks the blocks as out of date. `state` and `mass` (V/dt over the perimeter) must outlive their next use.
  void set_point(Vec state, Vec mass);

  /// Chooses the blocks that the other members are about. The upwind ones may be sharpened; see `CompactForm`.
  void evaluate(Kind kind, double sharpening = 0);

  const Residual& residual() const { return residual_; }
  const Layout& layout() const { return residual_.layout(); }
  int slots() const { return slots_; }

  /// Hands over the blocks of all cells in order. The upwind ones are made row by row as they go, and never stored.
  void for_each_row(const RowVisitor& visit) const;

  /// The global number of the cell that each slot of each cell stands for; negative for an empty slot.
  std::vector<PetscInt> columns() const;

  /// For each unknown, the perimeter of its cell: the factor that turns a residual into a sum of fluxes.
  std::vector<float> perimeters() const;
  /// V/dt for each unknown, but no less than the given CFL number makes it.
  std::vector<float> mass(double largest_cfl) const;

  /// Puts the compact Jacobian, with `mass(largest_cfl)` and divided by the perimeter, in a matrix of the compact
  /// pattern.
  void assemble(Mat matrix, double largest_cfl);

 private:
  const Residual& residual_;
  Vec state_ = nullptr;
  Vec mass_ = nullptr;
  std::optional<Kind> current_;
  double sharpening_ = 0;
  int slots_ = 0;
  AlignedVector<float> blocks_;
  std::unique_ptr<ExactJacobian> exact_;
};

}  // namespace steadfast
