#pragma once

#include "physics/turbulence/model.hpp"

namespace steadfast {

/// N passive tracers, each of which decays into the next at a rate that grows with the vorticity. The stream brings
/// the first alone, and walls hold the last alone. Nothing is lost, so they add up to 1 everywhere.
template <int N>
struct Tracers {
  static constexpr std::array<TurbulenceVariable, 3> all{
      {{"parent", "Parent"}, {"child", "Child"}, {"grandchild", "Grandchild"}}};
  static constexpr ModelTraits traits{.name = N == 2 ? "two-tracers" : "three-tracers",
                                      .help = "Passive tracers in laminar flow.",
                                      .viscous = true,
                                      .variables = std::span(all).first(N)};
  static constexpr double decay = 0.2;  ///< per unit length of the free stream's path

  static auto in_free_stream(const Constants& /*constants*/) { return only<double>(0); }

  template <class T>
  static auto on_wall(const LocalFlow<T, N>& /*first_cell*/, double /*distance*/, const Constants& /*constants*/) {
    return only<T>(N - 1);
  }

  template <class T>
  static T eddy_viscosity(const LocalFlow<T, N>& /*flow*/, const Surroundings<T, N>& /*around*/,
                          const Constants& /*constants*/) {
    return T(0.0);
  }

  static auto with_eddy_viscosity(double /*eddy*/, const LocalFlow<double, N>& flow,
                                  const Surroundings<double, N>& /*around*/, const Constants& /*constants*/) {
    return flow.q;
  }

  template <class T>
  static auto diffusivities(const FaceFlow<T, N>& face, const Constants& /*constants*/) {
    std::array<Diffusivity<T>, N> result;
    result.fill({face.mean.nu, face.mean.nu});
    return result;
  }

  template <class T>
  static auto sources(const LocalFlow<T, N>& flow, const Surroundings<T, N>& around, const Constants& constants) {
    const T rate = source_stiffness(flow, around, constants);
    std::array<T, N> net;
    for (int s = 0; s < N; ++s) net[s] = rate * ((s > 0 ? flow.q[s - 1] : T(0.0)) - (s + 1 < N ? flow.q[s] : T(0.0)));
    return net;
  }

  template <class T>
  static T largest_diffusivity(const LocalFlow<T, N>& /*flow*/, const T& molecular, const Constants& /*constants*/) {
    return molecular;
  }

  template <class T>
  static T source_stiffness(const LocalFlow<T, N>& /*flow*/, const Surroundings<T, N>& around,
                            const Constants& constants) {
    return sqrt(square(decay * constants.speed) + 0.01 * square(around.vorticity()));
  }

 private:
  template <class T>
  static std::array<T, N> only(int tracer) {
    std::array<T, N> q;
    for (int s = 0; s < N; ++s) q[s] = T(s == tracer ? 1.0 : 0.0);
    return q;
  }
};

}  // namespace steadfast
