#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include "mesh/conditions/side_text.hpp"
#include "mesh/domain.hpp"
#include "mesh/outline.hpp"
#include "mesh/read/block.hpp"

// The steps by which a grid gets its conditions.
namespace steadfast {

using BlockConditions = std::array<SideConditions, 4>;

/// Such as "block 1 is zone 'flap', block 2 is zone 'wing'".
std::string names_of_zones(const std::vector<Block>& blocks);

/// Puts the conditions of the keys boundary.N.side in place of those stored for the same sides, so that they come along
/// if the blocks are merged. No block may be folded.
void apply_block_keys(const Case& setup, std::vector<Block>& blocks);

/// What the stored conditions say of a whole side. Like neighbours are joined.
SideConditions stored_side(const std::vector<StoredCondition>& conditions, const Segment& side,
                           const FlowSettings& flow);

/// The conditions of each side: those of the case, or else of the file or the generator.
std::vector<BlockConditions> conditions_of(const Case& setup, const std::vector<Block>& blocks, const Domain& domain);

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

/// Throws InputError, with the blocks and the place, where blocks do not meet node to node: for a gap, a patched
/// interface, an overlap, or a block that no chain of `coincident` faces joins to the first. Two kinds of range may
/// have been meant as interfaces: the `bare` ones, and those `beside_interfaces` whose condition fills the rest of
/// their side.
void refuse_misfits(std::span<const Grid> blocks, const std::vector<Loop>& loops, const std::vector<Segment>& bare,
                    const std::vector<Segment>& beside_interfaces, const std::vector<Segment>& coincident);

// What an axisymmetric flow asks of its grid, in which y is the radius.

/// Puts the boundary nodes that only round-off keeps from the axis on it. Throws InputError for a negative radius.
void settle_on_axis(Grid& grid);

/// Gives `axis` to a side that lies on the axis and has no condition.
void add_axis(const Grid& grid, Side side, SideConditions& given);

/// Throws InputError unless the faces on the axis, and only they, have the condition for it.
void check_axis(const Domain& domain);

}  // namespace steadfast
