#pragma once

#include "physics/boundary/characteristic.hpp"

namespace steadfast {

/// The free stream with the compressible point vortex of Thomas and Salas (AIAA J. 24, 1986) added, at `offset` from
/// the vortex. The circulation is positive for positive lift; total enthalpy and entropy are the free stream's.
template <class Medium, class T>
State<T> vortex_state(const State<double>& stream, const T& circulation, const Direction<double>& offset) {
  constexpr double pi = 3.14159265358979323846;
  const double speed2 = stream.u * stream.u + stream.v * stream.v;
  const double mach2 = Medium::compressible ? speed2 : 0;
  const double across2 = square(stream.u * offset.y - stream.v * offset.x) / speed2;
  // Linear theory fails near Mach 1, so from 0.89 on the vortex fades away, and the forces do not jump where it ends.
  const double fading = smooth_step(9 - 10 * mach2);
  const T swirl = circulation *
                  (fading * sqrt(1 - mach2) / (2 * pi * (offset.x * offset.x + offset.y * offset.y - mach2 * across2)));
  const T u = stream.u + swirl * offset.y;
  const T v = stream.v - swirl * offset.x;
  const T slowing = 0.5 * (speed2 - u * u - v * v);
  if constexpr (Medium::compressible) {
    const T temperature = 1.0 + (Medium::gamma - 1) * slowing;
    const T rho = temperature * temperature * sqrt(temperature);
    return {rho, u, v, rho * temperature * (1 / Medium::gamma)};
  } else {
    return {T(1.0), u, v, stream.p + slowing};
  }
}

struct FarField {
  static constexpr ConditionTraits traits{.name = "farfield",
                                          .help = "Imposes the free stream on the incoming characteristics.",
                                          .map_names = "far riemann freestream supersonic_in",
                                          .cgns_names = "BCFarfield BCInflowSupersonic",
                                          .is_far_field = true,
                                          .fixes_pressure = true};

  template <class Medium, class T>
  static State<T> state(const BoundarySite& face, const Interior<T>& inside, const FreeStream& stream) {
    const Point offset = face.centre - stream.vortex.value_or(Point{});
    const State<T> outside =
        stream.vortex ? vortex_state<Medium>(face.outer, inside.circulation, {offset.x, offset.y}) : face.outer.as<T>();
    const State<T> by_waves = characteristic_state<Medium>(inside.w, outside, face.normal, stream.constants,
                                                           face.ends_duct ? 1 : stream.true_impedance);
    if (!stream.is_supersonic) return by_waves;
    // Linear waves would feed a bow shock that touches the boundary with more than the stream brings, and hold it
    // there. So the stream is imposed whole where it enters at Mach 1.1 to 1.2 or faster.
    return blend(by_waves, outside, T(smooth_step(20 * (-normal_velocity(face.outer, face.normal) - 1.15))));
  }
};

/// A far field of the user's own values, without the point vortex.
struct FixedState {
  static constexpr ConditionTraits traits{.name = "state",
                                          .help = "Imposes a given state on the incoming characteristics.",
                                          .keys = {"mach angle pressure temperature", "speed angle pressure"},
                                          .cgns_names = "BCDirichlet",
                                          .valued = {"BCDirichlet", "state"},
                                          .fixes_pressure = true};

  template <class Medium, class T>
  static State<T> state(const BoundarySite& face, const Interior<T>& inside, const FreeStream& stream) {
    return characteristic_state<Medium>(inside.w, face.outer.as<T>(), face.normal, stream.constants,
                                        face.ends_duct ? 1 : stream.true_impedance);
  }
};

}  // namespace steadfast
