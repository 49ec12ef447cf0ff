#include "analysis/transition.hpp"

#include <algorithm>
#include <cmath>

namespace steadfast {

SurfacePair transition_on(const std::vector<SurfacePoint>& surface, const Chord& chord) {
  constexpr double threshold = 0.5;
  struct Station {
    double x, index;
  };
  const auto on_surface = [&](bool is_upper) -> std::optional<double> {
    std::vector<Station> stations;
    for (const SurfacePoint& point : surface) {
      if (point.turbulence_index && chord.is_upper(point.normal) == is_upper)
        stations.push_back({chord.fraction_at(point.centre), *point.turbulence_index});
    }
    if (stations.empty()) return std::nullopt;
    std::ranges::sort(stations, {}, &Station::x);
    const auto after = std::ranges::find_if(stations, [](const Station& station) { return station.index > threshold; });
    if (after == stations.end()) return 1;
    if (after == stations.begin()) return 0;
    const Station& before = after[-1];
    return std::clamp(std::lerp(before.x, after->x, (threshold - before.index) / (after->index - before.index)), 0.0,
                      1.0);
  };
  return {on_surface(true), on_surface(false)};
}

}  // namespace steadfast
