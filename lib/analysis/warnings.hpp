#pragma once

#include "discrete/residual/residual.hpp"

namespace steadfast {

/// Warnings about the state that the grid last saw: a first cell too high for the turbulence model, and a far field
/// too near for the lift. They are complete on rank 0.
std::vector<std::string> doubts_about(const Discretization& grid);

}  // namespace steadfast
