#include "fuzz/target.hpp"
#include "geometry/coordinates.hpp"

void steadfast::fuzz::try_input(std::string_view bytes) {
  const auto points = parse_airfoil(bytes).points;
  require(points.size() >= 3);
  for (const Point point : points) require(std::isfinite(point.x) && std::isfinite(point.y));
}
