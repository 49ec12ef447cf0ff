#include "analysis/reference.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace steadfast {
namespace {

// Lengths in chords.
constexpr double chord_tolerance = 0.05;
constexpr double thickest_airfoil = 0.7;  // a thicker body has no customary centre of moments

/// Open walls this many times longer or shorter than the reference length are taken to be in other units.
constexpr double other_units = 50;

bool has_far_field(const Domain& domain) {
  return std::ranges::any_of(domain.segments, [](const Segment& segment) { return segment.condition->is_far_field; });
}

struct Walls {
  std::vector<Point> nodes;
  std::vector<Point> ends;  ///< of their ranges
};

Walls walls_of(const Domain& domain) {
  Walls walls;
  for (const Segment& segment : domain.segments) {
    if (!segment.condition->is_wall) continue;
    for (int k = segment.begin; k <= segment.end; ++k) walls.nodes.push_back(node_on(domain.grid, segment.side, k));
    walls.ends.insert(walls.ends.end(), {node_on(domain.grid, segment.side, segment.begin), walls.nodes.back()});
  }
  return walls;
}

Chord longest_line(const std::vector<Point>& nodes) {
  const auto farthest_from = [&](Point from) {
    return std::ranges::max(nodes, {}, [&](Point node) { return length(node - from); });
  };
  Chord chord{farthest_from(std::ranges::max(nodes, {}, &Point::x)), {}};
  chord.tail = farthest_from(chord.nose);
  const auto height = [&](Point node) { return cross(chord.tail - chord.nose, node) / chord.length(); };
  const auto [lowest, highest] = std::ranges::minmax(nodes, {}, height);
  chord.thickness = height(highest) - height(lowest);
  return chord;
}

std::optional<std::string> units_warning(const ReferenceSettings& reference, const Domain& domain) {
  const Walls walls = walls_of(domain);
  if (walls.nodes.empty() || !has_far_field(domain)) return std::nullopt;
  const double extent = longest_line(walls.nodes).length();
  if (std::max(extent / reference.length, reference.length / extent) < other_units) return std::nullopt;
  return fmt::format(
      "the walls extend over {:.4g}, but reference.length is {:g}; if the grid is in other units, set "
      "reference.length, and give flow.reynolds per unit of the grid's length",
      extent, reference.length);
}

}  // namespace

std::optional<Chord> chord_of(const Domain& domain) {
  if (domain.has_unit_chord) return Chord{{0, 0}, {1, 0}};
  const Walls walls = walls_of(domain);
  if (walls.nodes.empty() || domain.is_axisymmetric || !has_far_field(domain)) return std::nullopt;
  const Chord chord = longest_line(walls.nodes);
  const auto is_joined = [&](Point end) {
    return std::ranges::count_if(walls.ends, [&](Point other) { return length(other - end) < 1e-4 * chord.length(); }) >
           1;
  };
  return std::ranges::all_of(walls.ends, is_joined) ? std::optional(chord) : std::nullopt;
}

std::string reference_text(const ReferenceSettings& reference, const Domain& domain) {
  const std::optional<Chord> chord = chord_of(domain);
  return fmt::format("reference: {}length {:g}, moment about ({:g}, {:g})",
                     chord ? fmt::format("chord {:.5g}, ", chord->length()) : "", reference.length, reference.x,
                     reference.y);
}

std::vector<std::string> input_warnings_about(const ReferenceSettings& reference, const Domain& domain) {
  std::vector<std::string> warnings = domain.warnings;
  const std::optional<Chord> chord = chord_of(domain);
  if (!chord) {
    if (const auto warning = units_warning(reference, domain)) warnings.push_back(*warning);
    return warnings;
  }
  const double size = chord->length();
  if (std::abs(reference.length / size - 1) > chord_tolerance) {
    warnings.push_back(fmt::format(
        "the chord is {0:.4g}, but reference.length is {1:g}, so cl and cd are {2:.3g} times their usual values; set "
        "reference.length = {0:.4g}, and give flow.reynolds per unit of the grid's length",
        size, reference.length, size / reference.length));
  }
  const Point quarter = chord->nose + 0.25 * (chord->tail - chord->nose);
  const bool is_airfoil = chord->thickness < thickest_airfoil * size;
  if (is_airfoil && !reference.x_is_given &&
      length(quarter - Point{reference.x, reference.y}) > chord_tolerance * size) {
    warnings.push_back(
        fmt::format("cm is taken about ({:g}, {:g}), since reference.x was not given, but the quarter chord is at "
                    "({:.4g}, {:.2g}); set reference.x and reference.y",
                    reference.x, reference.y, quarter.x, quarter.y));
  }
  return warnings;
}

}  // namespace steadfast
