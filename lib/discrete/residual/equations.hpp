#pragma once

#include <span>

#include "config/case.hpp"
#include "mesh/boundary.hpp"

namespace steadfast {

/// A flow's definition, with what follows from it and from its conditions: the free stream, the constants in the
/// solver's units, and the choices that were left to `auto`.
class FlowEquations {
 public:
  /// Throws InputError for a scheme that does not suit the flow.
  explicit FlowEquations(const FlowDefinition& definition, std::span<const Segment> segments = {});

  /// What was left to `auto` is decided, and its flux is the one that runs.
  const FlowDefinition& definition() const { return definition_; }
  const SchemeSettings& scheme() const { return definition_.scheme; }
  const FreeStream& stream() const { return stream_; }
  Model model() const { return definition_.flow.solved_model(); }
  bool is_gas() const { return definition_.flow.fluid == Fluid::compressible; }
  Limiter limiter() const { return scheme().limiter.given.value_or(Limiter()); }

  /// The user's unit of speed, in the solver's. For a gas both are the speed of sound.
  double unit_of_speed() const { return is_gas() ? 1 : stream_.constants.speed; }

  /// The Mach number that the conditions lead one to expect; 0 in incompressible flow.
  double expected_mach() const;
  bool is_slow_gas() const;
  bool expects_shocks() const;
  bool expects_strong_shocks() const;
  /// The model finds where the layers turn turbulent.
  bool has_free_fronts() const { return model()->predicts_transition && !definition_.flow.turbulence.is_all_tripped; }
  /// Its inlets and outlets set the flow, and no free stream does.
  bool is_duct() const { return is_duct_; }

  /// Of a cell. Those of the mean flow come first, and the model's follow.
  int flow_unknowns() const;
  int unknowns() const { return flow_unknowns() + static_cast<int>(model()->variables.size()); }
  std::vector<std::string> names_of_unknowns() const;

 private:
  void check_scheme() const;

  FlowDefinition definition_;
  FreeStream stream_;
  bool is_duct_ = false;
  bool is_choked_nozzle_ = false;
};

}  // namespace steadfast
