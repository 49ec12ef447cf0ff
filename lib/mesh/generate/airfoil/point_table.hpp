#pragma once

#include <string_view>
#include <vector>

#include "core/point.hpp"

namespace steadfast {

struct ListedPoint {
  Point point;
  int line = 0;
};

/// The rows of two numbers in a text file, without the titles above them and the notes below.
std::vector<ListedPoint> parse_point_table(std::string_view bytes);

}  // namespace steadfast
