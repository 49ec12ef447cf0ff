#pragma once

#include <span>
#include <vector>

namespace steadfast {

/// Rising positions of the nodes along a grid line.
using Stations = std::vector<double>;

// Each stretching samples a smooth map from [0, 1] to [0, length] at `cells` + 1 even steps. A `spacing` is the
// map's slope at an end over `cells`, so halving it while doubling `cells` keeps every node.

Stations uniform(int cells, double length);

/// Cells that grow by a constant ratio, for a line that runs out to a far field.
Stations geometric(int cells, double length, double spacing);

/// Like `geometric`, but the ratio is lower near the body and higher far away, where little happens.
Stations to_far_field(int cells, double length, double spacing);

/// From a `height` on, a line has so many nodes in each decade of the distance from its start, in any unit.
struct Tier {
  double height, density;
};

/// Cells that grow by a ratio that changes smoothly from tier to tier. The first tier's height is not read.
Stations tiered(int cells, double length, double spacing, std::span<const Tier> tiers);

/// Vinokur's hyperbolic tangent (J. Comput. Phys. 50, 1983), with a spacing at each end.
Stations two_sided(int cells, double length, double first_spacing, double last_spacing);

/// The same with one spacing at both ends.
Stations both_ends(int cells, double length, double spacing);

/// Half of that: cells grow from the start and level off.
Stations one_end(int cells, double length, double spacing);

/// The same nodes reflected, so that they run from -length to 0.
Stations leading_to_zero(Stations stations);

/// `head`, then `tail` moved to start at its end.
Stations joined(Stations head, const Stations& tail);

/// About `fraction` of `cells`, and at least one. It doubles when `cells` does, so that a corner keeps its node on
/// coarsened grids.
int share_of(int cells, double fraction);

}  // namespace steadfast
