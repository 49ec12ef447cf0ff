#pragma once

#include "discrete/residual/residual.hpp"

namespace steadfast {

/// Shortens a correction, cell by cell, so that state - correction keeps most of its density and pressure, its velocity
/// changes by less than the speed of the stream, and the model's variables stay within their own limits. Returns the
/// owned cells in which the mean flow's correction was shortened.
/// One that `is_checked` by a line search may move a strong shock further.
std::vector<int> limit_correction(const Residual& residual, Vec state, Vec correction, bool is_checked = false);

/// Whether every cell is finite, with a positive density and pressure.
bool is_physical(const Residual& residual, Vec state);

/// Words for the cell in which a vector is largest or not finite: "cell (12, 3) at x = 0.1, y = 0.2".
std::string worst_cell(const Residual& residual, Vec vector);

/// In a closed domain the equations leave the level of pressure free. This restores the starting state's mean
/// pressure, or for a gas its mass.
void restore_level(const Residual& residual, Vec state);

}  // namespace steadfast
