#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "mesh/generate/shape.hpp"

namespace steadfast {

/// The upper half of a Laval nozzle, whose throat is at x = 0 and is 1 across. Both parts of its wall are half waves
/// of a cosine. The inlet has three times the throat's area, and the default length keeps the wall's slope gentle, so
/// that the flow is nearly that of one-dimensional theory.
GeneratedGrid nozzle_grid(const GridRequest& request) {
  constexpr double throat = 0.5, contraction = 3, steepest_slope = 0.1;
  const double ratio = request.mesh.area_ratio.value_or(2);
  const auto half_width = [&](double area) {
    return throat * (request.flow.is_axisymmetric() ? std::sqrt(area) : area);
  };
  const double inlet = half_width(contraction);
  const double exit = half_width(ratio);
  const double length =
      request.mesh.length.value_or(std::max(4.0, std::numbers::pi / 2 * (exit - throat) / steepest_slope));
  const double approach = 4 * std::sqrt(inlet);

  const int ahead = share_of(request.cells.ni, 0.25);
  const int behind = request.cells.ni - ahead;
  const double spacing = std::min(0.7 * approach / ahead, length / behind);
  const Stations x = joined(leading_to_zero(one_end(ahead, approach, spacing)), one_end(behind, length, spacing));
  std::vector<double> wall;
  for (const double station : x) {
    const double phase = std::numbers::pi * station / (station < 0 ? approach : length);
    wall.push_back(std::lerp(throat, station < 0 ? inlet : exit, 0.5 - 0.5 * std::cos(phase)));
  }
  const Stations across = towards_wall(request, throat, suitable_spacing(request, throat / 96));
  return {sheared_grid(x, std::vector(x.size(), 0.0), wall, across),
          {"inflow", "outflow", centre_line(request), "wall"},
          fmt::format("Laval nozzle of area ratio {:g}", ratio),
          {}};
}

}  // namespace steadfast
