#include "solve/continuation/turning_points.hpp"

#include <algorithm>
#include <array>
#include <functional>

namespace steadfast {
namespace {

double lift_of(const Station& station) { return station.forces.cl(); }

/// Where a quantity of three stations has its extreme, if that is between the station `from` and the last.
template <class Quantity>
std::optional<LiftPoint> vertex_of(std::span<const Station> three, Quantity quantity, int from = 0) {
  const double s0 = three[0].distance, s1 = three[1].distance, s2 = three[2].distance;
  const auto differences = [&](auto of) {
    const double first = (std::invoke(of, three[1]) - std::invoke(of, three[0])) / (s1 - s0);
    return std::pair(first, ((std::invoke(of, three[2]) - std::invoke(of, three[1])) / (s2 - s1) - first) / (s2 - s0));
  };
  const auto [slope, bend] = differences(quantity);
  const double s = (s0 + s1 - slope / bend) / 2;
  const auto at_vertex = [&](auto of) {
    const auto [first, second] = differences(of);
    return std::invoke(of, three[0]) + (s - s0) * (first + (s - s1) * second);
  };
  if (!(s > three[from].distance && s < s2)) return std::nullopt;
  return LiftPoint{at_vertex(&Station::value), at_vertex(lift_of)};
}

}  // namespace

std::vector<LiftPoint> folds_of(std::span<const Station> way) {
  std::vector<LiftPoint> folds;
  for (; way.size() >= 3; way = way.subspan(1)) {
    if ((way[1].value - way[0].value) * (way[2].value - way[1].value) >= 0) continue;
    if (const std::optional<LiftPoint> fold = vertex_of(way, &Station::value)) folds.push_back(*fold);
  }
  return folds;
}

std::optional<LiftPoint> peak_of(std::span<const Station> way) {
  if (way.size() < 3) return std::nullopt;
  const auto highest = std::ranges::max_element(way, {}, lift_of);
  const std::optional<LiftPoint> peak =
      vertex_of({std::clamp(highest, way.begin() + 1, way.end() - 2) - 1, 3}, lift_of);
  return peak && peak->cl >= lift_of(*highest) ? peak : std::nullopt;
}

bool turns_back_before(std::span<const Station> way, const Station& next) {
  return way.size() > 1 && vertex_of(std::array{way.end()[-2], way.back(), next}, &Station::value, 1);
}

}  // namespace steadfast
