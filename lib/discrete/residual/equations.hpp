#pragma once

#include "config/case.hpp"

namespace steadfast {

/// A flow's definition, with what follows from it: the free stream and the constants in the solver's units.
class FlowEquations {
 public:
  /// Throws InputError for a scheme that does not suit the flow.
  explicit FlowEquations(const FlowDefinition& definition);

  const FlowDefinition& definition() const { return definition_; }
  const SchemeSettings& scheme() const { return definition_.scheme; }
  const FreeStream& stream() const { return stream_; }
  Model model() const { return definition_.flow.model; }
  bool is_gas() const { return definition_.flow.fluid == Fluid::compressible; }
  /// `scheme.limiter`, with `auto` decided: it limits where the Mach number makes shocks likely.
  Limiter limiter() const;

  /// Of a cell. Those of the mean flow come first, and the model's follow.
  int flow_unknowns() const;
  int unknowns() const { return flow_unknowns() + static_cast<int>(model()->variables.size()); }

 private:
  FlowDefinition definition_;
  FreeStream stream_;
};

/// The unit vector at an angle in degrees from the x axis.
Direction<double> direction_at(double degrees);

}  // namespace steadfast
