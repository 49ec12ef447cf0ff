#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include "mesh/conditions/side_text.hpp"

namespace steadfast {

using BlockConditions = std::array<SideConditions, 4>;

/// The ranges of a side that its conditions claim. The condition without a range yields to the `coincident` faces,
/// unless that would leave it nothing.
std::vector<Segment> claimed_ranges(const Segment& side, const SideConditions& given,
                                    const std::vector<Segment>& coincident);

/// Puts each boundary face of a grid into one segment, ordered by block, by side and along it. Ranges that were given
/// come first, then seams, cuts and interfaces, then the condition without a range. Where the outline is one loop round
/// one or more bodies, a side of which nothing is said is a wall on a body, and far field on the outer loop unless that
/// is a duct's. A range that is left without a condition goes to `unset`, or without that is refused. So are blocks
/// that do not meet node to node.
std::vector<Segment> settle_conditions(std::span<const Grid> blocks, std::vector<BlockConditions> sides,
                                       std::vector<std::string>& notes, std::vector<Segment>* unset = nullptr);

}  // namespace steadfast
