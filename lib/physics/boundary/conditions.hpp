#pragma once

#include "physics/boundary/farfield.hpp"
#include "physics/boundary/inflow.hpp"
#include "physics/boundary/outflow.hpp"
#include "physics/boundary/wall.hpp"

namespace steadfast {

/// A seam, a wake cut or a periodic stretch. It needs no state on its faces, since there are cells beyond them.
struct Connection {
  static constexpr ConditionTraits traits{.name = "periodic",
                                          .help = "Continues into another periodic range.",
                                          .map_names = "one_to_one periodic",
                                          .is_connection = true};
};

using Conditions = List<ConditionTraits, Wall, SlipWall, Symmetry, Axis, FarField, Inflow, Outflow, FixedState,
                        Extrapolate, Connection>;

}  // namespace steadfast
