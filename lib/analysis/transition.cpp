#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/wall_paths.hpp"

namespace steadfast {
namespace {

constexpr double turbulent_index = 0.5;

constexpr double bypass_intensity = 1;  // percent
constexpr double longest_cell = 0.03;   // over the chord

/// A base, and the wall just ahead of it, lie in the turbulence of the wake even behind a laminar layer.
constexpr double edge_of_wake = 0.998;

/// Where a layer turns turbulent, and the length of the cells there, both over the chord.
struct Front {
  double place;
  double cell_length = 0;
};

/// Nothing where there is no such surface.
std::optional<Front> front_on(const Surface& surface, const Chord& chord, bool is_upper) {
  struct Station {
    double x, index;
  };
  std::vector<Station> stations;
  const std::vector<double>& indices = surface["turbulence_index"];
  for (std::size_t k = 0; k < indices.size(); ++k) {
    const double x = chord.fraction_at(surface.faces[k].centre);
    if (!std::isnan(indices[k]) && chord.is_upper(surface.faces[k].normal) == is_upper && x < edge_of_wake)
      stations.push_back({x, indices[k]});
  }
  if (stations.empty()) return std::nullopt;
  std::ranges::sort(stations, {}, &Station::x);
  const auto after = std::ranges::find_if(stations, [](const Station& at) { return at.index > turbulent_index; });
  if (after == stations.end()) return Front{1};
  if (after == stations.begin()) return Front{0};
  const Station& before = after[-1];
  const double place = std::lerp(before.x, after->x, (turbulent_index - before.index) / (after->index - before.index));
  return Front{std::clamp(place, 0.0, 1.0), after->x - before.x};
}

}  // namespace

SurfacePair transition_on(const Surface& surface, const Chord& chord) {
  const auto place = [&](bool is_upper) {
    const std::optional<Front> front = front_on(surface, chord, is_upper);
    return front ? std::optional(front->place) : std::nullopt;
  };
  return {place(true), place(false)};
}

std::vector<std::string> transition_warnings(const Surface& surface, const Chord& chord, const FlowSettings& flow) {
  std::vector<std::string> warnings;
  if (flow.turbulence.intensity > bypass_intensity) {
    warnings.push_back(fmt::format(
        "transition.intensity is {:g}%; above {:g}% a real layer turns turbulent by bypass, which the model lacks",
        flow.turbulence.intensity, bypass_intensity));
  }
  double cell_length = 0;
  for (const bool is_upper : {true, false}) {
    if (const std::optional<Front> front = front_on(surface, chord, is_upper)) {
      cell_length = std::max(cell_length, front->cell_length);
    } else if (is_upper ? flow.trips.upper : flow.trips.lower) {
      warnings.push_back(fmt::format("transition.{} has no effect, since no wall has the fluid {} it",
                                     is_upper ? "upper" : "lower", is_upper ? "above" : "below"));
    }
  }
  if (cell_length > longest_cell) {
    warnings.push_back(fmt::format(
        "transition lies in a cell that spans {:.1f}% of the chord; the model needs about 1%, so refine the grid along "
        "the wall",
        100 * cell_length));
  }
  return warnings;
}

}  // namespace steadfast
