#include "mesh/reference.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "mesh/chord.hpp"
#include "mesh/conditions/openings.hpp"

namespace steadfast {
namespace {

struct Reference {
  double length = 1;
  Point centre{0.25, 0};
};

/// A wing's elements refer to its stowed chord, which no outline shows. If they span about 1, that is the grid's unit.
bool is_in_stowed_chords(const Body& body) { return body.chord.length() > 0.8 && body.chord.length() < 1.7; }

Reference of_body(const Body& body) {
  const double chord = body.chord.length();
  if (body.is_bluff()) return {body.is_round ? chord : body.least_width, body.centroid};
  if (body.elements == 1 || !is_in_stowed_chords(body)) return {chord, body.quarter_chord()};
  const Reference stowed;
  return length(body.quarter_chord() - stowed.centre) < 0.25 ? stowed : Reference{1, body.quarter_chord()};
}

/// Nothing unless the walls reach the axis.
std::optional<double> diameter_of_walls(const Domain& domain) {
  double lowest = HUGE_VAL;
  double highest = 0;
  for (const Segment& segment : domain.segments) {
    for (int k = segment.begin; k <= segment.end && segment.condition->is_wall; ++k) {
      lowest = std::min(lowest, domain.node(segment, k).y);
      highest = std::max(highest, domain.node(segment, k).y);
    }
  }
  return lowest == 0 && highest > 0 ? std::optional(2 * highest) : std::nullopt;
}

/// Of a plate, a half body or a body of revolution. A duct has no length of its own.
Reference of_open_walls(const Domain& domain, double alpha) {
  if (!is_open_stream(domain.segments)) return {};
  if (domain.is_axisymmetric) return {.length = diameter_of_walls(domain).value_or(1)};
  const std::optional<Body> half = half_body_of(domain, alpha);
  if (!half) return {};
  return {half->chord.length(), half->is_bluff() ? half->centroid : half->quarter_chord()};
}

/// Inviscid flow leaves the circulation round a bluff body undecided, and a vortex would feed whatever it drifts to.
bool has_a_vortex(const Body& body, const Domain& domain, const FlowSettings& flow) {
  const auto confines = [](const Segment& segment) {
    return segment.condition->is_symmetry || segment.condition->is_inlet || segment.is_periodic();
  };
  return body.is_alone && is_open_stream(domain.segments) && std::ranges::none_of(domain.segments, confines) &&
         (flow.model->viscous || !body.is_bluff());
}

/// So that the round-off of a grid's nodes does not show in a chord of 1 or a centre at 0.
double rounded(double value, double size, int places = 12) {
  const double digits = std::pow(10, places - std::round(std::log10(size)));
  return std::round(value * digits) / digits + 0.0;
}

}  // namespace

ReferenceSettings reference_of(const FlowDefinition& given, const Domain& domain) {
  const std::optional<Body> body = body_of(domain, given.flow.alpha);
  Reference own = body ? of_body(*body) : of_open_walls(domain, given.flow.alpha);
  if (domain.has_unit_chord && body && body->is_bluff()) own = {};  // a section, however thick
  if (domain.own_length) own = {*domain.own_length, {0.25 * *domain.own_length, 0}};
  ReferenceSettings reference = given.reference;
  reference.length = reference.length.value_or(rounded(own.length, own.length));
  reference.x = reference.x.value_or(rounded(own.centre.x, own.length));
  reference.y = reference.y.value_or(rounded(own.centre.y, own.length));
  if (body && has_a_vortex(*body, domain, given.flow))
    reference.lifting_body = body->is_bluff() ? body->centroid : body->quarter_chord();
  return reference;
}

std::string reference_text(const FlowDefinition& given, const Domain& domain) {
  const std::optional<Body> body = body_of(domain, given.flow.alpha);
  const ReferenceSettings reference = reference_of(given, domain);
  const std::string size =
      body && !body->is_bluff()
          ? fmt::format("{} {:.5g}, ", body->elements > 1 ? "the bodies span" : "chord", body->chord.length())
          : "";
  const auto shown = [&](double value) { return rounded(value, reference.size(), 4); };
  return fmt::format("reference: {}length {:g}, moment about ({:g}, {:g})", size, shown(reference.size()),
                     shown(reference.centre().x), shown(reference.centre().y));
}

std::vector<std::string> input_warnings_about(const FlowDefinition& given, const Domain& domain) {
  std::vector<std::string> warnings = domain.warnings;
  const std::optional<Body> body = body_of(domain, given.flow.alpha);
  if (body && body->elements > 1 && !is_in_stowed_chords(*body) && !given.reference.length) {
    warnings.push_back(fmt::format(
        "the coefficients refer to the span of all the bodies, {:.4g}, since the grid does not show a stowed chord; "
        "give that as reference.length",
        body->chord.length()));
  }
  return warnings;
}

double effective_chord(const FlowDefinition& given, const Domain& domain) {
  const std::optional<Body> body = body_of(domain, given.flow.alpha);
  return body && body->elements == 1 ? of_body(*body).length : reference_of(given, domain).size();
}

}  // namespace steadfast
