#pragma once

#include "physics/boundary/condition.hpp"
#include "physics/boundary/reservoir.hpp"

namespace steadfast {

/// A flow that leaves against a back pressure. Where it turns back, it comes along the normal from a reservoir at that
/// pressure, and at the total temperature of the stream or of the inlet.
template <class Medium, class T>
State<T> outflow_state(const State<T>& inside, const T& pressure, const Normal<T>& n, const FreeStream& stream) {
  const State<T> leaving = leaving_state<Medium>(inside, pressure, n, stream.constants);
  const T un = normal_velocity(leaving, n);
  if (value_of(un) >= 0) return leaving;

  const T share = reversal(-un, stream.constants);
  if constexpr (Medium::compressible) {
    const Reservoir<T> reservoir{pressure, Medium::total_temperature(stream.start), {-n.x, -n.y}};
    return blend(leaving, reservoir.at_speed(entering_speed(inside, reservoir, n, stream.constants), pressure), share);
  } else {
    // The speed at which Bernoulli's pressure lies on the same wave.
    const T compliance = Medium::sound(inside, normal_velocity(inside, n), stream.constants).compliance();
    const T speed = -2.0 * un / (1.0 + sqrt(1.0 + 2.0 * compliance * un));
    return blend(leaving, {T(1.0), -speed * n.x, -speed * n.y, pressure - 0.5 * speed * speed}, share);
  }
}

struct Outflow {
  static constexpr ConditionTraits traits{.name = "outflow",
                                          .help = "An outlet with a given static pressure or mass flow.",
                                          .keys = {"pressure mass-flow", "pressure mass-flow profile"},
                                          .map_names = "outflow outlet subsonic_out back_pressure",
                                          .cgns_names = "BCOutflow BCOutflowSubsonic BCTunnelOutflow",
                                          .is_outlet = true,
                                          .fixes_pressure = true};

  template <class Medium, class T>
  static State<T> state(const BoundarySite& face, const Interior<T>& inside, const FreeStream& stream) {
    // The subsonic part of a supersonic boundary layer takes its pressure from the stream above it.
    if (!face.has_back_pressure) return inside.w;
    return outflow_state<Medium>(inside.w, inside.back_pressure, face.normal, stream);
  }
};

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
