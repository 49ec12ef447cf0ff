#pragma once

#include "physics/boundary/condition.hpp"

namespace steadfast {

/// No gradient across the boundary: the face has the state of the cell inside. That is exact where the flow leaves
/// supersonically. Elsewhere the incoming waves are left free, so another boundary has to hold the pressure.
struct Extrapolate {
  static constexpr ConditionTraits traits{.name = "extrapolate",
                                          .help = "Takes the state of the cell inside, and imposes nothing.",
                                          .map_names = "extrapolat farfield_extr supersonic_out",
                                          .cgns_names = "BCExtrapolate BCOutflowSupersonic",
                                          .is_free = true};

  template <class Medium, class T>
  static State<T> state(const BoundarySite& /*face*/, const Interior<T>& inside, const FreeStream& /*stream*/) {
    return inside.cell;
  }
};

}  // namespace steadfast
