#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/point.hpp"

namespace steadfast {

inline constexpr std::size_t most_section_points = 100'000;

/// A section of unit chord, as points that run clockwise: trailing edge, lower side, nose, upper side, trailing edge.
struct AirfoilPoints {
  std::vector<Point> points;
  std::vector<std::string> notes;
  std::vector<std::string> warnings{};  ///< about a shape that is probably not the one that was meant
};

/// The content of a coordinate file in Selig, Lednicer or MSES form, or a table from a spreadsheet.
/// Throws InputError, with the line where it can.
AirfoilPoints parse_airfoil(std::string_view bytes);

/// The same for the points of an array, in any order that a file may have. Messages name an index in place of a line.
AirfoilPoints airfoil_through(const std::vector<Point>& points);

/// The four- or five-digit section of a name such as "naca2412" or "NACA 23012"; nothing if the text is not "naca" and
/// digits. Throws InputError if the digits name no section.
std::optional<AirfoilPoints> naca_points(std::string_view name);

struct ListedPoint {
  Point point;
  int line = 0;
};

inline double x_of(const ListedPoint& listed) { return listed.point.x; }

/// The points in a text file, in its order. A note names the lines with numbers that are none of them.
std::vector<ListedPoint> parse_point_table(std::string_view bytes, std::vector<std::string>& notes);

/// Throws InputError if the points hold a divider, as MSES and JavaFoil write between elements, or go round two loops.
void require_one_element(const std::vector<ListedPoint>& points);

/// Warnings about an outline of unit chord, in the order of `AirfoilPoints`, that is reversed, kinked or wavy.
std::vector<std::string> doubts_about_outline(const std::vector<ListedPoint>& outline);

}  // namespace steadfast
