#pragma once

namespace steadfast {

enum class SstProduction { strain, vorticity };

/// The options of the turbulence models, which config/table_flow.cpp declares.
struct TurbulenceSettings {
  double nu_tilde = 3;  ///< of the free stream, over its laminar viscosity
  SstProduction production = SstProduction::strain;
  double intensity = 0.07;  ///< of the free stream's turbulence, in percent
  /// Every wall counts as lying behind a trip. It is no option, since only the start of a run sets it.
  bool is_all_tripped = false;
};

}  // namespace steadfast
