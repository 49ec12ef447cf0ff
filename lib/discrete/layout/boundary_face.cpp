#include "discrete/layout/boundary_face.hpp"

#include "physics/fluid/hiemenz.hpp"

namespace steadfast {
namespace {

constexpr double gamma = Compressible::gamma;

State<double> gas_state(double pressure_ratio, double temperature, double mach, const Direction<double>& direction) {
  const double speed = mach * std::sqrt(temperature);
  return {pressure_ratio / temperature, speed * direction.x, speed * direction.y, pressure_ratio / gamma};
}

/// Inflow is described by the state that has its totals at the free stream's Mach number.
State<double> outer_gas(const ConditionValues& values, const Direction<double>& direction, double stream_mach) {
  const double heating = 1 + 0.5 * (gamma - 1) * stream_mach * stream_mach;
  const double temperature =
      values.total_temperature ? *values.total_temperature / heating : values.temperature.value_or(1);
  const double pressure = values.total_pressure ? *values.total_pressure / std::pow(heating, gamma / (gamma - 1))
                                                : values.pressure.value_or(1);
  const double mach =
      values.speed ? *values.speed * stream_mach / std::sqrt(temperature) : values.mach.value_or(stream_mach);
  return gas_state(pressure, temperature, mach, direction);
}

State<double> outer_liquid(const BoundaryFace& face, const Direction<double>& direction, const FlowSettings& flow) {
  const ConditionValues& values = face.segment.values;
  if (values.profile == Profile::hiemenz) {
    return hiemenz_flow(face.geometry.centre.x, face.geometry.centre.y, flow.reynolds.value_or(1e30));
  }
  double speed = values.speed.value_or(1);
  if (values.profile == Profile::parabolic) {
    // The face's average of 6 s (1 - s), so that the mean speed is exact.
    const auto [from, to] = face.stretch;
    speed *= 3 * (from + to) - 2 * (from * from + from * to + to * to);
  }
  return {1, speed * direction.x, speed * direction.y, values.pressure.value_or(0)};
}

Closure closure_of(const Segment& segment, const Case& setup) {
  const bool viscous = setup.flow.model != Model::euler;
  const bool gas = setup.flow.fluid == Fluid::compressible;
  const bool supersonic = gas && setup.flow.mach.value() >= 1;
  switch (segment.condition) {
    case Condition::wall:
      if (!viscous) return Closure::slip;
      return gas && segment.values.temperature ? Closure::isothermal : Closure::adiabatic;
    case Condition::slip_wall:
      return viscous ? Closure::mirror : Closure::slip;
    case Condition::symmetry:
      return Closure::mirror;
    case Condition::farfield:
      return setup.scheme.point_vortex ? Closure::vortex : Closure::characteristic;
    case Condition::inflow:
      return supersonic ? Closure::characteristic : Closure::inflow;
    case Condition::outflow:
      // The subsonic part of a supersonic boundary layer takes its pressure from the stream above it.
      return supersonic && !segment.values.pressure ? Closure::extrapolation : Closure::outflow;
    default:
      return Closure::characteristic;
  }
}

}  // namespace

void settle(BoundaryFace& face, const Case& setup, const Stream& stream) {
  const ConditionValues& values = face.segment.values;
  face.closure = closure_of(face.segment, setup);
  if (face.is_wall()) {
    const Point velocity = values.speed.value_or(0) * stream.constants.speed * face.tangent;
    face.outside = {1, velocity.x, velocity.y, 0};
    face.wall_temperature = values.temperature.value_or(1);
    return;
  }
  const Direction<double> direction = values.angle ? direction_at(*values.angle) : stream.direction;
  face.outside = setup.flow.fluid == Fluid::compressible ? outer_gas(values, direction, stream.constants.speed)
                                                         : outer_liquid(face, direction, setup.flow);
}

}  // namespace steadfast
