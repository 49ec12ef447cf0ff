#pragma once

namespace steadfast {

/// The options of the turbulence models, which config/table_flow.cpp declares.
struct TurbulenceSettings {
  double nu_tilde = 3;  ///< of the free stream, over its laminar viscosity
};

}  // namespace steadfast
