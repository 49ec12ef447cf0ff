#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/point.hpp"

namespace steadfast {

/// A section of unit chord, as points that run clockwise: trailing edge, lower side, nose, upper side, trailing edge.
struct AirfoilPoints {
  std::vector<Point> points;
  std::vector<std::string> notes;
};

/// The content of a coordinate file in Selig, Lednicer or MSES form. Throws InputError, with the line where it can.
AirfoilPoints parse_airfoil(std::string_view bytes);

}  // namespace steadfast
