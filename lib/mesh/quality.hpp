#pragma once

#include <string>
#include <vector>

#include "mesh/domain.hpp"

namespace steadfast {

/// Lines on the grid's size, areas, aspect ratio, skewness, stretching, wall spacing and far-field distance, each with
/// its worst cell, counted from 1.
std::vector<std::string> quality_report(const Domain& domain);

}  // namespace steadfast
