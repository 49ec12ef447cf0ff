#include <fmt/format.h>

#include <algorithm>

#include "analysis/diagnostics/diagnostics.hpp"
#include "discrete/functionals/forces.hpp"
#include "mesh/conditions/side_text.hpp"

namespace steadfast {
namespace {

/// Over the speed that is expected of the flow. Entrainment, and a stream that grazes a boundary, stay below it.
constexpr double grazing_speed = 0.1;

/// An exit without a back pressure may choke by itself, at a Mach number near 1.
constexpr double clearly_supersonic = 1.1;

/// The relative difference between a condition's pressure and its faces' that counts as not met.
constexpr double pressure_tolerance = 0.02;

/// The share of the mass that may cross an inlet or an outlet the wrong way without a remark.
constexpr double reversed_share = 0.01;

/// The size of the pressure coefficient at which a far field is no longer far.
constexpr double disturbed_pressure = 0.2;

using Warning = std::optional<std::string>;

/// A segment with its faces.
struct Opening {
  const Segment& segment;
  std::vector<Crossing> faces;

  std::string name() const { return fmt::format("'{}' on {}", wording_of(segment), side_name(segment)); }

  /// Over the area.
  template <class Value>
  double mean(const Value& value) const {
    double sum = 0;
    for (const Crossing& face : faces) sum += value(face) * face.area;
    return sum / segment.area;
  }
};

std::vector<Opening> openings_of(const Residual& residual, Vec state) {
  std::vector<Opening> openings;
  for (const Segment& segment : residual.layout().segments) openings.push_back({segment, {}});
  for (const Crossing& face : crossings_of(residual, state)) openings[face.segment].faces.push_back(face);
  return openings;
}

bool faces_stream(const Crossing& face, const Direction<double>& stream) {
  return dot(face.normal, {stream.x, stream.y}) < -0.5;
}

bool imposes_nothing(const Opening& opening) {
  return opening.segment.condition->is_free ||
         (opening.segment.condition->is_outlet && !opening.faces.front().has_back_pressure);
}

/// A boundary that imposes nothing suits a flow that leaves by it, supersonically or with its pressure set elsewhere.
Warning of_free_boundaries(const std::vector<Opening>& openings, const Direction<double>& stream) {
  const Opening* free = nullptr;
  bool has_back_pressure = false;
  double supersonic_excess = 0;  // of the mass that leaves supersonically, over the rest
  for (const Opening& opening : openings) {
    for (const Crossing& face : opening.faces) {
      if (!imposes_nothing(opening)) {
        // A far field that faces the stream only lets it in.
        const bool is_entrance = faces_stream(face, stream) && face.speed < grazing_speed;
        has_back_pressure = has_back_pressure || (opening.segment.condition->fixes_pressure && !is_entrance);
        continue;
      }
      free = &opening;
      supersonic_excess += face.mach > clearly_supersonic ? face.mass_flow : -std::abs(face.mass_flow);
      if (face.speed >= -grazing_speed) continue;
      return fmt::format(
          "the flow enters through '{}' on {} at {:.2g} times the stream's speed, and nothing says what enters; use "
          "inflow or farfield there",
          opening.segment.condition->name, side_name(opening.segment),
          -std::ranges::min(opening.faces, {}, &Crossing::speed).speed);
    }
  }
  if (free == nullptr || has_back_pressure || supersonic_excess > 0) return std::nullopt;
  return fmt::format(
      "the flow through '{}' on {} is not clearly supersonic and no boundary sets a back pressure, so the mass flow "
      "may be arbitrary; use 'outflow pressure=' there",
      free->segment.condition->name, side_name(free->segment));
}

Warning of_back_pressure(const Opening& outlet) {
  if (!outlet.segment.condition->is_outlet || !outlet.segment.values.pressure) return std::nullopt;
  const double ratio = outlet.mean([](const Crossing& face) { return face.state.p / face.outer.p; });
  const double mach = outlet.mean([](const Crossing& face) { return face.mach; });
  if (std::abs(ratio - 1) <= pressure_tolerance || mach < 0.5) return std::nullopt;
  // A higher pressure does act on a supersonic stream that has a boundary layer.
  const auto meets_it = [](const Crossing& face) {
    return face.mach < 1 && std::abs(face.state.p / face.outer.p - 1) <= pressure_tolerance;
  };
  if (ratio < 1 && std::ranges::any_of(outlet.faces, meets_it)) return std::nullopt;
  return fmt::format(
      "the pressure of {} was not met: the flow there is {} (Mach {:.3g}), and leaves at a mean of {:.4g}",
      outlet.name(), mach < clearly_supersonic ? "choked" : "supersonic", mach,
      ratio * outlet.segment.values.pressure.value_or(1));
}

/// A subsonic inlet can hold only the totals of the state that it is given.
Warning of_static_inflow(const Opening& inlet) {
  const ConditionValues& values = inlet.segment.values;
  if (!inlet.segment.condition->is_inlet || !(values.pressure || values.mach)) return std::nullopt;
  const double excess = inlet.mean([](const Crossing& face) { return face.state.p - face.outer.p; });
  const double head = inlet.mean(
      [](const Crossing& face) { return 0.5 * face.outer.rho * (square(face.outer.u) + square(face.outer.v)); });
  if (std::abs(excess) < 0.1 * head) return std::nullopt;
  return fmt::format(
      "the state of {} was not met: a subsonic inlet holds only its totals, and the flow enters at Mach {:.3g}; give "
      "it a mass-flux, or change the back pressure",
      inlet.name(), inlet.mean([](const Crossing& face) { return std::abs(face.mach); }));
}

Warning of_reversed_flow(const Opening& opening) {
  const ConditionTraits& condition = *opening.segment.condition;
  if (!(condition.is_inlet || condition.is_outlet) || imposes_nothing(opening)) return std::nullopt;
  const double forwards = condition.is_inlet ? -1 : 1;
  double all = 0;
  double reversed = 0;
  for (const Crossing& face : opening.faces) {
    all += std::abs(face.mass_flow);
    if (forwards * face.speed < -0.1 * grazing_speed) reversed += std::abs(face.mass_flow);
  }
  if (reversed <= reversed_share * all) return std::nullopt;
  return fmt::format("{:.0f}% of the mass that crosses {} {}", 100 * reversed / all, opening.name(),
                     condition.is_inlet ? "leaves the domain, so the inflow's values do not hold there"
                                        : "enters the domain, as if from still fluid at the back pressure");
}

/// A state that enters supersonically holds only until a shock is driven out against it.
Warning of_supersonic_entry(const Opening& opening) {
  if (opening.segment.condition->is_outlet || opening.segment.condition->is_free ||
      opening.segment.condition->is_symmetry)
    return std::nullopt;
  const auto given_mach = [](const Crossing& face) {
    return -Compressible::normal_mach(face.outer, {face.normal.x, face.normal.y});
  };
  double supersonic = 0;
  double slowed = 0;
  for (const Crossing& face : opening.faces) {
    if (given_mach(face) < clearly_supersonic) continue;
    supersonic += face.area;
    if (-face.inner_mach < 1 && !face.is_beside_wall) slowed += face.area;
  }
  // An inlet that is given its total pressure asks for no Mach number.
  if (slowed <= 0.1 * supersonic || opening.segment.values.total_pressure) return std::nullopt;
  return fmt::format(
      "the supersonic stream of {} was not met: a shock has reached that boundary, and the flow enters subsonically; "
      "move it upstream, or lower the back pressure",
      opening.name());
}

/// The far field would speed a boundary layer that leaves by it up to the free stream, against the pressure.
Warning of_cut_boundary_layer(const Opening& opening, const Direction<double>& stream) {
  const ConditionTraits& condition = *opening.segment.condition;
  if (!condition.fixes_pressure || condition.is_outlet) return std::nullopt;
  const auto cut = std::ranges::find_if(opening.faces, [&](const Crossing& face) {
    return face.is_beside_wall && dot(face.normal, {stream.x, stream.y}) > 0.5;
  });
  if (cut == opening.faces.end()) return std::nullopt;
  return fmt::format(
      "the far field {} cuts a boundary layer at x = {:.4g}, y = {:.4g}, which distorts the layer and may separate it; "
      "use outflow or extrapolate there",
      opening.name(), cut->centre.x, cut->centre.y);
}

/// Its waves are linear, so a far field keeps the stream's totals only where the flow is nearly that stream.
Warning of_disturbed_far_field(const Opening& opening, const FreeStream& stream) {
  if (!opening.segment.is_open_far_field()) return std::nullopt;
  const auto disturbance = [&](const Crossing& face) {
    return faces_stream(face, stream.direction) ? std::abs(face.state.p - face.outer.p) / stream.dynamic_pressure() : 0;
  };
  const Crossing worst = std::ranges::max(opening.faces, {}, disturbance);
  if (disturbance(worst) < disturbed_pressure) return std::nullopt;
  return fmt::format(
      "the stream enters the far field {} strongly disturbed, with a cp of {:.2g} in size at x = {:.4g}, y = {:.4g}; "
      "move that boundary upstream",
      opening.name(), disturbance(worst), worst.centre.x, worst.centre.y);
}

/// A far field across a duct holds neither the totals nor the mass flow of the stream, but a blend of them.
Warning of_throttled_far_field(const Opening& opening, const FreeStream& stream) {
  if (!opening.segment.condition->is_far_field || !opening.segment.ends_duct) return std::nullopt;
  const double nominal = opening.mean([&](const Crossing& face) {
    return dot(face.normal, {stream.direction.x, stream.direction.y});
  });
  const double share = opening.mean([](const Crossing& face) { return face.mass_flow / face.area; }) / nominal;
  if (nominal > -grazing_speed || std::abs(share - 1) <= pressure_tolerance) return std::nullopt;
  return fmt::format(
      "the far field {} lets {:.3g} times the stream's mass flow into the duct; use inflow, to give its totals or its "
      "mass-flux",
      opening.name(), share);
}

/// An angle that was given may point out of the domain.
Warning of_inlets_that_point_out(const std::vector<Opening>& openings) {
  const auto points_in = [](const Crossing& face) {
    const Point velocity{face.outer.u, face.outer.v};
    return dot(face.normal, velocity) < -1e-6 * length(velocity);
  };
  const Opening* inlet = nullptr;
  for (const Opening& opening : openings) {
    const ConditionTraits& condition = *opening.segment.condition;
    const bool is_source = condition.is_inlet || (condition.fixes_pressure && !condition.is_outlet);
    if (is_source && std::ranges::any_of(opening.faces, points_in)) return std::nullopt;
    if (condition.is_inlet) inlet = &opening;
  }
  if (inlet == nullptr) return std::nullopt;
  return fmt::format("the direction of {} does not point into the domain; its angle is in degrees from the x axis",
                     inlet->name());
}

}  // namespace

std::vector<std::string> boundary_warnings(const Residual& residual, Vec state) {
  const std::vector<Opening> openings = openings_of(residual, state);
  const Direction<double> stream = residual.equations().stream().direction;
  std::vector<std::string> warnings;
  const auto add = [&](const Warning& warning) {
    if (warning) warnings.push_back(*warning);
  };
  add(of_inlets_that_point_out(openings));
  add(of_free_boundaries(openings, stream));
  for (const Opening& opening : openings) {
    if (opening.faces.empty()) continue;
    const bool is_gas = residual.equations().is_gas();
    if (is_gas) add(of_back_pressure(opening));
    const Warning shock = is_gas ? of_supersonic_entry(opening) : std::nullopt;
    add(shock ? shock : of_disturbed_far_field(opening, residual.equations().stream()));
    if (!shock) add(of_throttled_far_field(opening, residual.equations().stream()));
    if (is_gas && !shock) add(of_static_inflow(opening));
    add(of_reversed_flow(opening));
    add(of_cut_boundary_layer(opening, stream));
  }
  return warnings;
}

std::optional<std::string> unmet_mass_flow(const Residual& residual, Vec state) {
  if (std::ranges::none_of(residual.layout().segments, &Segment::has_mass_flow)) return std::nullopt;
  for (const Opening& outlet : openings_of(residual, state)) {
    const std::optional<double> wanted = outlet.segment.values.mass_flow;
    double passed = 0;
    for (const Crossing& face : outlet.faces) passed += face.mass_flow;
    if (wanted && std::abs(passed - *wanted) > 1e-5 * std::abs(*wanted) + 1e-10)
      return fmt::format("the mass flow of {} is beyond choking: the choked flow passes {:.6g}", outlet.name(), passed);
  }
  return std::nullopt;
}

}  // namespace steadfast
