#pragma once

#include <cmath>
#include <span>

#include "physics/fluid/fluids.hpp"

namespace steadfast {

/// At a low Mach number a gas's equations of mass and of energy both say little but that the velocity has no
/// divergence, and the momentum's residual is smaller than theirs by the Mach number. So a cell's rows are combined
/// into those of the incompressible fluid, with one for entropy, all of one size. The roots stay the same. A march that
/// gives each unknown its `inertia` is then preconditioned in time as the dissipation is, with sound as slow as the
/// flow.
class RowScaling {
 public:
  /// Changes nothing.
  RowScaling() = default;

  explicit RowScaling(const FreeStream& stream) : is_active_(stream.constants.is_low_mach()) {
    if (!is_active_) return;
    scale_ = stream.constants.sound_scale;
    momentum_ = 1 / std::sqrt(scale_);
    energy_ = (Compressible::gamma - 1) / Compressible::total_temperature(stream.start);
  }

  bool is_active() const { return is_active_; }

  /// For a residual, or for column-major blocks: runs of `unknowns` numbers, one for each equation.
  template <class Real>
  void apply(std::span<Real> rows, int unknowns) const {
    for (std::size_t k = 0; is_active_ && k < rows.size(); k += unknowns) {
      rows[k + 1] *= static_cast<Real>(momentum_);
      rows[k + 2] *= static_cast<Real>(momentum_);
      rows[k + 3] *= static_cast<Real>(energy_);
      rows[k] -= static_cast<Real>(1 - scale_) * rows[k + 3];
    }
  }

  /// The factor on V/dt in a pseudo-time step.
  double inertia(int unknown) const {
    return unknown == 1 || unknown == 2 ? momentum_ : unknown == 3 ? energy_ / scale_ : 1;
  }

  /// How much the round-off of the pressure is magnified in the residual.
  double noise() const { return is_active_ ? 10 * momentum_ : 1; }

 private:
  bool is_active_ = false;
  double scale_ = 1;
  double momentum_ = 1;
  double energy_ = 1;
};

}  // namespace steadfast
