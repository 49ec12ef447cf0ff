#pragma once

#include <string_view>

#include "core/choice.hpp"

namespace steadfast {

/// An upwind flux is a Riemann solver like `Roe`, which is given the reconstructed states on the two sides of a face.
/// Any other flux reads four cells in a row, and has the members of `Central`.
struct FluxTraits {
  std::string_view name, help;
  bool gas_only;
  bool upwind;
  /// A shear layer along a grid line is damped by nothing but `scheme.convective-fix`.
  bool holds_shear_layers;
  bool has_entropy_fix = false;
  bool has_low_mach = true;         ///< its dissipation follows `Constants::sound_scale`
  bool is_roe_at_low_mach = false;  ///< that form of it is Roe's flux, which then runs under its own name
  /// The largest eigenvalue of its dissipation, over the speed of the fastest wave. It shortens explicit time steps.
  double spectral_radius_ratio = 1;

  static std::span<const FluxTraits> of_all();
};
using Flux = Choice<FluxTraits>;

struct LimiterTraits {
  std::string_view name, help;
  bool is_local = false;  ///< it acts only near a flow that is about sonic, or faster
  bool has_kappa = true;
  bool is_centred = false;  ///< in subsonic flow the states of a face are those of `LowDissipation::centre`

  static std::span<const LimiterTraits> of_all();
};
using Limiter = Choice<LimiterTraits>;

}  // namespace steadfast
