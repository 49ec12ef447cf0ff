#pragma once

namespace steadfast {

enum class SstProduction { strain, vorticity };

/// The options of the turbulence models, which config/table_flow.cpp declares.
struct TurbulenceSettings {
  double nu_tilde = 3;  ///< of the free stream, over its laminar viscosity
  SstProduction production = SstProduction::strain;
  /// Omega is 6 nu / (beta1 y^2) near a wall, and has no value on it. The wall gets that of the first cell's centre,
  /// with this in place of the 6. The discrete solution of omega'' = beta1 omega^2 / nu on even cells then tends to
  /// that curve. Menter's 60 moves it by 0.64 cells, which is an error of first order.
  double wall_omega = 7.122;
  double intensity = 0.07;  ///< of the free stream's turbulence, in percent
  /// Every wall counts as lying behind a trip. It is no option, since only the start of a run sets it.
  bool is_all_tripped = false;
};

}  // namespace steadfast
