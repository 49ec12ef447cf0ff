#include "analysis/reference.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace steadfast {
namespace {

// Lengths in chords.
constexpr double chord_tolerance = 0.05;
constexpr double deployed_tolerance = 0.5;  // a slat and a flap reach beyond the stowed chord, which is the reference
constexpr double thickest_airfoil = 0.7;    // a thicker body has no customary centre of moments

/// Open walls this many times longer or shorter than the reference length are taken to be in other units.
constexpr double other_units = 50;

std::optional<std::string> units_warning(const ReferenceSettings& reference, const Domain& domain) {
  const std::optional<double> extent = extent_of_open_walls(domain);
  if (!extent || std::max(*extent / reference.length, reference.length / *extent) < other_units) return std::nullopt;
  return fmt::format(
      "the walls extend over {:.4g}, but reference.length is {:g}; if the grid is in other units, set "
      "reference.length, and give flow.reynolds per unit of the grid's length",
      *extent, reference.length);
}

}  // namespace

std::string reference_text(const ReferenceSettings& reference, const Domain& domain) {
  const std::optional<Chord> chord = chord_of(domain);
  return fmt::format("reference: {}length {:g}, moment about ({:g}, {:g})",
                     chord ? fmt::format("{} {:.5g}, ", count_bodies(domain.segments) > 1 ? "the bodies span" : "chord",
                                         chord->length())
                           : "",
                     reference.length, reference.x, reference.y);
}

double effective_chord(const ReferenceSettings& reference, const Domain& domain) {
  const std::optional<Chord> chord = chord_of(domain);
  return chord && count_bodies(domain.segments) == 1 ? chord->length() : reference.length;
}

std::vector<std::string> input_warnings_about(const ReferenceSettings& reference, const Domain& domain) {
  std::vector<std::string> warnings = domain.warnings;
  const std::optional<Chord> chord = chord_of(domain);
  if (!chord) {
    if (const auto warning = units_warning(reference, domain)) warnings.push_back(*warning);
    return warnings;
  }
  const double size = chord->length();
  const bool has_elements = count_bodies(domain.segments) > 1;
  const double mismatch = std::abs(reference.length / size - 1);
  if (has_elements && mismatch > deployed_tolerance) {
    warnings.push_back(fmt::format(
        "the bodies span {:.4g}, but reference.length is {:g}; set it to the chord that cl and cd are to refer to, and "
        "give flow.reynolds per unit of the grid's length",
        size, reference.length));
  } else if (!has_elements && mismatch > chord_tolerance) {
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
        fmt::format("cm is taken about ({:g}, {:g}), since reference.x was not given, but {} is at "
                    "({:.4g}, {:.2g}); set reference.x and reference.y",
                    reference.x, reference.y, has_elements ? "a quarter of the bodies' span" : "the quarter chord",
                    quarter.x, quarter.y));
  }
  return warnings;
}

}  // namespace steadfast
