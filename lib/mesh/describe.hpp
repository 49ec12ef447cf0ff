#pragma once

#include <string>
#include <vector>

#include "mesh/domain.hpp"

namespace steadfast {

/// A line for each side: "jmin: cut 1:25 to jmin 113:89, wall 25:89, cut 89:113 to jmin 25:1".
std::vector<std::string> describe(const Domain& domain);

}  // namespace steadfast
