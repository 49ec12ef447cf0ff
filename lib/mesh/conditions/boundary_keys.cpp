#include "mesh/conditions/boundary_keys.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "mesh/conditions/conditions.hpp"
#include "mesh/connections.hpp"

namespace steadfast {

void apply_block_keys(const Case& setup, std::vector<Block>& blocks) {
  if (setup.block_boundary.empty()) return;
  const std::vector<Grid> grids = grids_of(blocks);
  const std::vector<Segment> coincident = find_connections(grids);
  for (const auto& [number, texts] : setup.block_boundary) {
    for (const Side side : all_sides) {
      const SideText& given = texts[static_cast<int>(side)];
      if (given.text.empty()) continue;
      const std::string key = fmt::format("boundary.{}.{}", number, name_of(side));
      if (number > std::ssize(blocks))
        throw InputError("{}: the grid has only {} block{}", key, blocks.size(), blocks.size() == 1 ? "" : "s");
      const Segment whole = whole_side(grids, number - 1, side);
      const SideConditions conditions =
          at_place(key, [&] { return parse_side(given.text, side, whole.end, setup.flow.fluid, given.folder); });
      std::vector<StoredCondition>& stored = blocks[number - 1].conditions;
      std::erase_if(stored, [&](const StoredCondition& condition) { return condition.side == side; });
      for (const Segment& range : claimed_ranges(whole, conditions, coincident))
        stored.push_back({side, range.begin, range.end, key, range.condition, std::nullopt, range});
    }
  }
}

SideConditions conditions_of_grid_key(const Case& setup, const Segment& side, const Block& block) {
  const int s = static_cast<int>(side.side);
  if (setup.boundary[s].empty()) return {};
  if (side.names_block)
    throw InputError(
        "boundary.{0}: the grid keeps its blocks, so name the block, as in boundary.1.{0}; 'steadfast mesh' shows "
        "where each side lies",
        name_of(side.side));
  for (const StoredCondition& stored : block.conditions) {
    if (stored.given && stored.side == side.side)
      throw InputError("{} and {} set the same faces; give one of them", key_of(side), stored.name);
  }
  return at_place(key_of(side), [&] {
    return parse_side(setup.boundary[s], side.side, side.end, setup.flow.fluid, setup.boundary_folders[s]);
  });
}

}  // namespace steadfast
