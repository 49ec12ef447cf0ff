#include "discrete/residual/outer_states.hpp"

#include <algorithm>

#include "mesh/conditions/inflow_table.hpp"
#include "mesh/conditions/openings.hpp"
#include "physics/boundary/conditions.hpp"
#include "physics/fluid/hiemenz.hpp"

namespace steadfast {
namespace {

constexpr double gamma = Compressible::gamma;

/// A faster start could choke a throat with far more than it passes.
constexpr double fastest_subsonic_start = 0.5;

double heating_at(double mach) { return 1 + 0.5 * (gamma - 1) * mach * mach; }

/// Of an isentropic expansion, by a ratio of pressures either way.
double mach_for(double ratio) {
  return std::sqrt((std::pow(std::max(ratio, 1 / ratio), (gamma - 1) / gamma) - 1) * 2 / (gamma - 1));
}

Direction<double> direction_of(const ConditionValues& values, const FreeStream& stream) {
  return values.angle ? direction_at(*values.angle) : stream.direction;
}

State<double> gas_state(double pressure, double temperature, double mach, const Direction<double>& direction) {
  const double speed = mach * std::sqrt(temperature);
  return {gamma * pressure / temperature, speed * direction.x, speed * direction.y, pressure};
}

/// An inlet that is given its total pressure has the static pressure of the stream, if that is supersonic. A subsonic
/// one finds its own, and is described at the stream's Mach number.
double mach_of(const ConditionValues& values, const FreeStream& stream) {
  if (!values.total_pressure || values.mach || !(values.pressure || stream.constants.speed > 1))
    return values.mach.value_or(stream.constants.speed);
  return mach_for(std::max(*values.total_pressure / values.pressure.value_or(1), 1 + 1e-6));
}

/// Without a temperature, an inlet has the stream's total one, and a given state the stream's static one.
State<double> outer_gas(const ConditionTraits& condition, const ConditionValues& values, const FreeStream& stream) {
  const double mach = mach_of(values, stream);
  const double heating = heating_at(mach);
  const double temperature = values.temperature.value_or(
      condition.is_inlet ? values.total_temperature.value_or(heating_at(stream.constants.speed)) / heating : 1);
  const double pressure = values.total_pressure ? *values.total_pressure / std::pow(heating, gamma / (gamma - 1))
                                                : values.pressure.value_or(1);
  return gas_state(pressure / gamma, temperature, mach, direction_of(values, stream));
}

State<double> in_solvers_unit(const State<double>& w, const FreeStream& stream) {
  const double unit = stream.constants.speed;
  return {1, unit * w.u, unit * w.v, unit * unit * w.p};
}

State<double> outer_incompressible(const ConditionValues& values, const FreeStream& stream, double share = 1) {
  const double speed = share * values.speed.value_or(1);
  const Direction<double> direction = direction_of(values, stream);
  return in_solvers_unit({1, speed * direction.x, speed * direction.y, values.pressure.value_or(0)}, stream);
}

/// The face's average of Poiseuille's profile, so that the mean speed is exact: of 6 s (1 - s) between two walls, and
/// of 2 (1 - s^2) in a pipe.
double parabola_on(const BoundaryFace& face) {
  const auto [from, to] = face.stretch;
  return face.spans_pipe ? 2 - (from * from + to * to) : 3 * (from + to) - 2 * (from * from + from * to + to * to);
}

double speed_of(const State<double>& w) { return std::hypot(w.u, w.v); }

/// The free stream, slowed to a speed if it is faster.
State<double> at_speed(const FreeStream& stream, double speed) {
  const double share = std::min(speed / stream.constants.speed, 1.0);
  return {stream.state.rho, share * stream.state.u, share * stream.state.v, stream.state.p};
}

bool is_source(const Segment& segment) {
  return segment.condition->is_inlet || segment.condition == Conditions::choose<FixedState>();
}

bool has_values(const Segment& segment) {
  const ConditionValues& v = segment.values;
  return v.total_pressure || v.total_temperature || v.pressure || v.temperature || v.mach || v.speed || v.mass_flow ||
         v.mass_flux || v.angle;
}

/// The Mach number of a cascade is that of its exit, and its inlet is a reservoir unless that has one of its own.
bool is_cascade(std::span<const Segment> segments) {
  const auto is_reservoir = [](const Segment& segment) {
    return segment.condition->is_inlet && !segment.values.mach && !segment.values.pressure;
  };
  return std::ranges::any_of(segments, &Segment::is_periodic) && std::ranges::any_of(segments, is_reservoir) &&
         std::ranges::any_of(segments, [](const Segment& segment) { return segment.condition->is_wall; });
}

/// The same totals, at a subsonic speed.
ConditionValues as_reservoir(ConditionValues values, const FreeStream& stream) {
  if (values.mass_flux) return values;
  values.total_pressure =
      values.total_pressure.value_or(std::pow(heating_at(stream.constants.speed), gamma / (gamma - 1)));
  values.mach = fastest_subsonic_start;
  return values;
}

bool has_back_pressure(const Segment& outlet, std::span<const Segment> segments, const FreeStream& stream) {
  const auto is_pressurised = [](const Segment& segment) { return segment.values.total_pressure.has_value(); };
  return !stream.is_supersonic || outlet.values.pressure || outlet.values.mass_flow ||
         std::ranges::any_of(segments, is_pressurised) || is_cascade(segments);
}

/// How many times as wide as its throat a duct ends. Only one that runs along the grid lines can be measured.
double widening(const Segment& source, const Segment* outlet) {
  const bool is_opposite = outlet != nullptr && outlet->block == source.block && outlet->side == opposite(source.side);
  return is_opposite && outlet->throat > 0 ? outlet->area / outlet->throat : 1;
}

/// The gas of `source` as a straight pipe would carry it to `outlet`, and its speed in the throat up to that of sound.
Expectation expected_gas(const Segment& source, const Segment* outlet, const FreeStream& stream) {
  const State<double> outer = outer_gas(*source.condition, source.values, stream);
  const double outer_mach = speed_of(outer) / std::sqrt(Compressible::temperature(outer));
  const double back_pressure = (outlet != nullptr ? outlet->values.pressure.value_or(1) : 1) / gamma;
  const bool has_mass_flow = outlet != nullptr && outlet->values.mass_flow;
  const double behind_shock = outer.p * (1 + 2 * gamma / (gamma + 1) * (outer_mach * outer_mach - 1));
  if (!source.condition->is_inlet || (outer_mach > 1 && back_pressure < behind_shock && !has_mass_flow))
    return {outer, speed_of(outer), false};
  if (const std::optional<double> flux = source.values.mass_flux) {
    const double temperature = Compressible::temperature(outer);
    const double mach = *flux * stream.constants.speed * std::sqrt(temperature) / (gamma * back_pressure);
    const State<double> w =
        gas_state(back_pressure, temperature, std::min(mach, 1.0), direction_of(source.values, stream));
    return {w, speed_of(w), false};
  }

  const double total_pressure = Compressible::total_pressure(outer);
  const double total_temperature = Compressible::total_temperature(outer);
  const auto at_mach = [&](double mach) {
    return gas_state(total_pressure / std::pow(heating_at(mach), gamma / (gamma - 1)),
                     total_temperature / heating_at(mach), mach, direction_of(source.values, stream));
  };
  double mach = std::min(mach_for(total_pressure / back_pressure), 1.0);
  if (has_mass_flow) {
    const double mass_flux = outlet->values.mass_flow.value_or(0) * stream.constants.speed / outlet->area;
    mach = std::min(mass_flux / (at_mach(0).rho * std::sqrt(total_temperature)), 1.0);
  }
  const double in_throat = speed_of(at_mach(std::min(mach * widening(source, outlet), 1.0)));
  if (!has_mass_flow && back_pressure >= total_pressure)
    return {gas_state(back_pressure, total_temperature, 0, {}), in_throat, false};
  return {at_mach(std::min(mach, fastest_subsonic_start)), in_throat, false};
}

}  // namespace

Direction<double> direction_at(double degrees) {
  const auto [x, y] = heading(degrees);
  return {x, y};
}

BoundarySite site_of(const BoundaryFace& face, std::span<const Segment> segments, const FreeStream& stream, Fluid fluid,
                     double reynolds) {
  const Segment& segment = face.segment;
  const Point centre = face.geometry.centre;
  ConditionValues values = segment.table ? segment.table->at(centre, segment.values) : segment.values;
  if (segment.condition->is_inlet && stream.is_supersonic && is_cascade(segments))
    values = as_reservoir(values, stream);
  const State<double> outer =
      fluid == Fluid::compressible ? outer_gas(*segment.condition, values, stream)
      : values.profile == Profile::hiemenz
          ? in_solvers_unit(hiemenz_flow(centre.x, centre.y, reynolds), stream)
          : outer_incompressible(values, stream, values.profile == Profile::parabolic ? parabola_on(face) : 1);
  return {values,
          centre,
          face.normal(),
          face.tangent,
          face.depth,
          outer,
          !segment.condition->is_outlet || has_back_pressure(segment, segments, stream),
          segment.ends_duct};
}

Expectation expected_flow(std::span<const Segment> segments, const FreeStream& stream, Fluid fluid) {
  const Segment* outlet = nullptr;
  const Segment* source = nullptr;  // the first inlet, or else the first given state
  bool has_far_field = false;
  for (const Segment& segment : segments) {
    if (segment.condition->is_outlet && (outlet == nullptr || segment.area > outlet->area)) outlet = &segment;
    if (is_source(segment) && (source == nullptr || segment.condition->is_inlet > source->condition->is_inlet))
      source = &segment;
    has_far_field = has_far_field || segment.condition->is_far_field;
  }
  if (source == nullptr && !has_far_field) {
    const double speed = stream.constants.speed * imposed_speed(segments, stream.is_viscous());
    if (fluid == Fluid::incompressible || outlet == nullptr) return {at_speed(stream, speed), speed};
  }
  const bool is_fast_cascade = stream.is_supersonic && is_cascade(segments);
  if (source == nullptr || !(has_values(*source) || (outlet != nullptr && has_values(*outlet)) || is_fast_cascade)) {
    return {stream.state, fluid == Fluid::compressible ? stream.constants.speed : 1};
  }

  Expectation duct{outer_incompressible(source->values, stream), 1, false};
  if (fluid == Fluid::compressible) {
    Segment inlet = *source;
    if (is_fast_cascade) inlet.values = as_reservoir(inlet.values, stream);
    duct = expected_gas(inlet, outlet, stream);
  } else {
    if (has_far_field) duct.speed = speed_of(duct.state);
    if (outlet != nullptr && outlet->values.pressure) duct.state.p = outer_incompressible(outlet->values, stream).p;
  }
  if (!(duct.speed > 1e-6 * stream.constants.speed) && fluid == Fluid::compressible)
    duct.speed = stream.constants.speed;
  if (has_far_field) return {stream.state, std::max(stream.constants.speed, duct.speed)};
  return duct;
}

}  // namespace steadfast
