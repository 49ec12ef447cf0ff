#pragma once

#include "physics/boundary/characteristic.hpp"

namespace steadfast {

/// A given pressure, carried in by the one acoustic wave that can enter; nothing enters a supersonic outflow.
template <class Medium, class T>
State<T> outflow_state(const State<T>& inside, double pressure, const Normal<T>& n) {
  const T un = normal_velocity(inside, n);
  const T a = Medium::sound_speed(inside, un);
  const T dp = (pressure - inside.p) * incoming(un - a, 1);
  const T dun = Medium::compressible ? -dp / (inside.rho * a) : dp * (un - a);
  return {Medium::compressible ? inside.rho + dp / (a * a) : inside.rho, inside.u + dun * n.x, inside.v + dun * n.y,
          inside.p + dp};
}

struct Outflow {
  static constexpr ConditionTraits traits{.name = "outflow",
                                          .help = "Given static pressure.",
                                          .keys = {"pressure", "pressure profile"},
                                          .map_names = "outflow subsonic_outflow back_pressure",
                                          .cgns_names = "BCOutflow BCOutflowSubsonic BCTunnelOutflow",
                                          .fixes_pressure = true};

  template <class Medium, class T>
  static State<T> state(const BoundarySite& face, const Interior<T>& inside, const FreeStream& stream) {
    // The subsonic part of a supersonic boundary layer takes its pressure from the stream above it.
    if (stream.is_supersonic && !face.values.pressure) return inside.w;
    return outflow_state<Medium>(inside.w, face.outer.p, face.normal);
  }
};

}  // namespace steadfast
