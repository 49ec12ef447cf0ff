#include "mesh/conditions/boundary_keys.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "core/text.hpp"
#include "mesh/conditions/conditions.hpp"
#include "mesh/connections.hpp"

namespace steadfast {
namespace {

/// The form in which names are compared, since a key has no letter case and a zone is often called "Zone   1".
std::string plain_name(std::string_view name) {
  std::string plain = lower_case(name);
  std::erase(plain, ' ');
  return plain;
}

/// The block, counted from 0, that a key calls by its number or by the name of its zone.
int block_called(const std::string& name, const std::vector<Block>& blocks) {
  if (const std::optional<int> number = to_integer(name)) {
    if (*number <= std::ssize(blocks)) return *number - 1;
    throw InputError("the grid has only {} block{}", blocks.size(), blocks.size() == 1 ? "" : "s");
  }
  if (blocks[0].zone.empty())
    throw InputError("only the zones of a CGNS grid have names; give the number of the block, as in boundary.1.imin");
  const auto has_name = [&](const Block& block) { return plain_name(block.zone) == plain_name(name); };
  const auto count = std::ranges::count_if(blocks, has_name);
  if (count == 0) throw InputError("no zone is called '{}': {}", name, names_of_zones(blocks));
  if (count > 1)
    throw InputError("{} zones are called '{}', so give a number: {}", count, name, names_of_zones(blocks));
  return static_cast<int>(std::ranges::find_if(blocks, has_name) - blocks.begin());
}

}  // namespace

std::string names_of_zones(const std::vector<Block>& blocks) {
  std::string text;
  for (std::size_t b = 0; b < blocks.size(); ++b)
    text += fmt::format("{}block {} is zone '{}'", b == 0 ? "" : ", ", b + 1, fit_to_show(blocks[b].zone));
  return text;
}

void apply_block_keys(const Case& setup, std::vector<Block>& blocks) {
  if (setup.block_boundary.empty()) return;
  const std::vector<Grid> grids = grids_of(blocks);
  const std::vector<Segment> coincident = find_connections(grids);
  std::map<std::pair<int, Side>, std::string> keys;
  for (const auto& entry : setup.block_boundary) {
    for (const Side side : all_sides) {
      const SideText& given = entry.second[static_cast<int>(side)];
      if (given.text.empty()) continue;
      const std::string key = fmt::format("boundary.{}.{}", entry.first, name_of(side));
      const int block = at_place(key, [&] { return block_called(entry.first, blocks); });
      if (const auto [earlier, is_new] = keys.try_emplace({block, side}, key); !is_new)
        throw InputError("{} and {} set the same faces; give one of them", earlier->second, key);
      const Segment whole = whole_side(grids, block, side);
      const SideConditions conditions =
          at_place(key, [&] { return parse_side(given.text, side, whole.end, setup.flow.fluid, given.folder); });
      std::vector<StoredCondition>& stored = blocks[block].conditions;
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
