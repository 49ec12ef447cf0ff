#pragma once

#include <optional>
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

/// The four- or five-digit section of a name such as "naca2412" or "NACA 23012"; nothing if the text is not "naca" and
/// digits. Throws InputError if the digits name no section.
std::optional<AirfoilPoints> naca_points(std::string_view name);

struct ListedPoint {
  Point point;
  int line = 0;
};

/// The rows of two numbers in a text file, without the titles above them and the notes below.
std::vector<ListedPoint> parse_point_table(std::string_view bytes);

}  // namespace steadfast
