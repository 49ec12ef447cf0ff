#pragma once

#include "mesh/conditions/side_text.hpp"
#include "mesh/domain.hpp"

// What an axisymmetric flow asks of its grid, in which y is the radius.
namespace steadfast {

/// Puts the boundary nodes that only round-off keeps from the axis on it. Throws InputError for a negative radius.
void settle_on_axis(Grid& grid);

/// Gives `axis` to a side that lies on the axis and has no condition.
void add_axis(const Grid& grid, Side side, SideConditions& given);

/// Throws InputError unless the faces on the axis, and only they, have the condition for it.
void check_axis(const Domain& domain);

}  // namespace steadfast
