#pragma once

#include "core/isa.hpp"
#include "discrete/layout/planes.hpp"
#include "physics/flux/flux.hpp"
#include "physics/turbulence/model.hpp"

namespace steadfast {

/// All that a kernel reads. It holds plain data only, since the kernels may be built for several processors.
struct KernelContext {
  bool compressible = true;
  Model model;
  Flux flux;
  Limiter limiter;
  bool first_order = false;
  bool axisymmetric = false;
  bool convective_only = false;  ///< leaves out artificial dissipation and, in laminar flow, viscosity
  int wall_axis = 0;             ///< runs along the walls
  double sharpening = 0;         ///< of the compact Jacobian of an upwind flux; see `CompactForm`
  /// From 0 to 1, for the faces of each axis: how far that follows the narrow jumps of `LowDissipation`.
  std::array<double, 2> narrowing{};
  Constants constants;
  Frame frame;
  Fields fields;
  MetricView metrics;
  double* scratch = nullptr;  ///< System::scratch_rows rows of scratch_pitch() numbers

  int scratch_pitch() const { return round_up(frame.pitch, widest_vector) + widest_vector; }
  /// The work space from a row on. A kernel uses it in one precision, in which the rows lie side by side.
  Fields scratch_from(int row, int slopes = 0) const {
    return Fields{scratch, scratch_pitch(), slopes, reinterpret_cast<float*>(scratch)}.from(row);
  }
};

/// The blocks of a cell's row in the compact Jacobian. The last is the part of `self` that the i faces give.
enum Slot { self_slot, low_i_slot, high_i_slot, low_j_slot, high_j_slot, compact_slots, self_i_slot = compact_slots };

/// Spectral radii times face area, along each axis, as arrays over the owned cells with room for a vector to overrun.
struct RadiusArrays {
  std::array<double*, 2> convective;
  std::array<double*, 2> viscous;
  double* turbulence;  ///< of the turbulence model's sources
};

namespace kernels {

/// Fills the owned cells of the planes from the unknowns, and their derivatives along `direction` if there is one.
template <Isa isa>
void fill_planes(const KernelContext& context, const double* unknowns, const double* direction);

/// Fills the owned cells' derivatives along `direction` in single precision, from the values in that precision.
template <Isa isa>
void fill_single_slopes(const KernelContext& context, const double* direction);

/// The residual, less the convective flux through the faces that have no flux area.
template <Isa isa>
void residual(const KernelContext& context, double* result);

/// Its derivative along the direction in the planes, plus `diagonal` (if any) times that direction.
template <Isa isa>
void residual_derivative(const KernelContext& context, const double* diagonal, const double* direction, double* result);

/// The same from the planes of single precision.
template <Isa isa>
void single_derivative(const KernelContext& context, const double* diagonal, const double* direction, double* result);

/// Row j of the Jacobian of the two-point scheme over the faces between cells, not divided by the perimeter: `slots`
/// column-major blocks a cell. The rows must be asked for in order, and each overruns by up to `widest_vector` cells.
template <Isa isa>
void compact_row(const KernelContext& context, int slots, int j, float* blocks);

/// `beta` is the artificial compressibility of the march.
template <Isa isa>
void spectral_radii(const KernelContext& context, double beta, const RadiusArrays& radii);

}  // namespace kernels
}  // namespace steadfast
