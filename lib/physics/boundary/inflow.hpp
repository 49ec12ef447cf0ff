#pragma once

#include "physics/boundary/reservoir.hpp"

namespace steadfast {

/// Gas with the total pressure, total temperature and direction of `outside`. It is as fast as `outside` only if that
/// and the flow inside both enter supersonically. It leaves where the pressure inside exceeds its total pressure.
template <class T>
State<T> inflow_state(Compressible /*fluid*/, const State<T>& inside, const State<double>& outside, const Normal<T>& n,
                      const Constants& constants) {
  const double given_speed = std::sqrt(outside.u * outside.u + outside.v * outside.v);
  const Reservoir<T> reservoir{T(Compressible::total_pressure(outside)),
                               Compressible::total_temperature(outside),
                               {outside.u / given_speed, outside.v / given_speed}};
  T speed = entering_speed(inside, reservoir, n, constants);
  if (const double beyond_choking = given_speed - reservoir.choking_speed(n); beyond_choking > 1e-9) {
    const double width = std::clamp(-Compressible::normal_mach(outside, n) - 1, 1e-9, 0.2);
    speed = speed + beyond_choking * smooth_step((-Compressible::normal_mach(inside, n) - 1.0) * (2 / width) - 1.0);
  }
  const State<T> entering = reservoir.at_speed(speed, reservoir.pressure);
  const State<T> leaving = leaving_state<Compressible>(inside, reservoir.pressure, n, constants);
  return blend(entering, leaving, reversal(normal_velocity(leaving, n), constants));
}

/// Gas with the total temperature and the direction of `outside`, whose density times its speed is `mass_flux`. Its
/// pressure lies on the acoustic wave that leaves the domain, which makes a quadratic equation for the speed.
template <class T>
State<T> state_with_mass_flux(double mass_flux, const State<T>& inside, const State<double>& outside,
                              const Normal<T>& n, const Constants& constants) {
  constexpr double gamma = Compressible::gamma;
  const double given_speed = std::hypot(outside.u, outside.v);
  const Reservoir<double> gas{
      0, Compressible::total_temperature(outside), {outside.u / given_speed, outside.v / given_speed}};
  const T un = normal_velocity(inside, n);
  const T impedance = inside.rho * Compressible::sound(inside, un, constants).speed;
  const T wave = inside.p + impedance * un;
  const T quadratic = 0.5 * (gamma - 1) / gamma * mass_flux + impedance * gas.inward(n);
  const double constant = mass_flux * gas.temperature / gamma;
  const T speed =
      smaller(2 * constant / (wave + sqrt(wave * wave + 4 * constant * quadratic)), T(gas.choking_speed(n)));
  const T rho = mass_flux / speed;
  return {rho, speed * gas.direction.x, speed * gas.direction.y,
          rho * (gas.temperature - 0.5 * (gamma - 1) * speed * speed) * (1 / gamma)};
}

/// The velocity of `outside`, and the pressure that the outgoing wave then has.
template <class T>
State<T> inflow_state(Incompressible /*fluid*/, const State<T>& inside, const State<double>& outside,
                      const Normal<T>& n, const Constants& constants) {
  const T un = normal_velocity(inside, n);
  const T impedance = Incompressible::sound(inside, un, constants).speed;
  return {T(1.0), T(outside.u), T(outside.v), inside.p + impedance * (un - normal_velocity(outside, n))};
}

struct Inflow {
  static constexpr ConditionTraits traits{
      .name = "inflow",
      .help =
          "An inlet with given total pressure or mass flux, total temperature and direction, or in incompressible "
          "flow a given velocity.",
      .keys = {"total-pressure total-temperature angle mach pressure temperature mass-flux file",
               "speed angle profile file"},
      .map_names = "inflow inlet subsonic_in",
      .cgns_names = "BCInflow BCInflowSubsonic BCTunnelInflow",
      .is_inlet = true};

  template <class Medium, class T>
  static State<T> state(const BoundarySite& face, const Interior<T>& inside, const FreeStream& stream) {
    if (Medium::compressible && face.values.mass_flux) {
      return state_with_mass_flux(*face.values.mass_flux * stream.constants.speed, inside.w, face.outer, face.normal,
                                  stream.constants);
    }
    return inflow_state(Medium{}, inside.w, face.outer, face.normal, stream.constants);
  }
};

}  // namespace steadfast
