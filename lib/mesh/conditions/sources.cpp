// Where the conditions of a side come from: the case's keys, the grid's file or map, or its generator.
#include <algorithm>

#include "core/error.hpp"
#include "core/text.hpp"
#include "mesh/conditions/conditions.hpp"
#include "mesh/conditions/inflow_table.hpp"
#include "mesh/connectivity.hpp"

namespace steadfast {
namespace {

/// Enters a condition for its faces. A connection wins, since files may give a whole side a condition that a cut
/// then interrupts.
void enter(const StoredCondition& stored, const Segment& side, std::vector<const StoredCondition*>& owners) {
  for (int k = stored.begin; k < stored.end; ++k) {
    const StoredCondition*& owner = owners[k];
    if (owner == nullptr || stored.is_connection())
      owner = &stored;
    else if (!owner->is_connection() && owner->condition != stored.condition)
      throw InputError("'{}' and '{}' overlap on {}, at nodes {}:{}", owner->name, stored.name, side_name(side), k + 1,
                       k + 2);
  }
}

/// The condition with the values that its file has for this fluid. Throws InputError if it lacks some that matter.
Segment segment_of(const StoredCondition& stored, const Segment& whole, const FlowSettings& flow) {
  if (stored.given) return *stored.given;
  Segment plain{stored.side, 0, 0, *stored.condition};
  const bool is_gas = flow.fluid == Fluid::compressible;
  if (!stored.values) {
    const auto& valued = plain.condition->valued;
    if (stored.name != valued.name || (plain.condition->is_wall && !(is_gas && flow.model->viscous))) return plain;
    throw InputError("{} on {} stands for values that are not read from the file; give {} as '{}' with them",
                     stored.name, side_name(whole), key_of(whole), valued.wording);
  }
  const auto& [wording, is_of_gas] = *stored.values;
  if (wording == plain.condition->name) return plain;
  const bool has_table = wording.find(" file=") != std::string::npos;
  if (!has_table && is_of_gas == is_gas)
    return parse_side(wording, stored.side, whole.end, flow.fluid).rest.value_or(plain);
  throw InputError("the values of '{}' on {} cannot be used, since {}; give {} in their place", fit_to_show(wording),
                   side_name(whole), has_table ? "the grid does not hold that file" : "they are those of another fluid",
                   key_of(whole));
}

bool are_alike(const StoredCondition& a, const StoredCondition& b) {
  const auto wording = [](const StoredCondition& stored) { return stored.values.value_or(StoredValues{}).wording; };
  // The keys of two merged blocks give one parabola.
  if (a.given && b.given) return a.name != b.name && a.given->values.is_same_parabola(b.given->values);
  return !a.given && !b.given && a.condition == b.condition && wording(a) == wording(b);
}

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

/// The conditions that boundary.side gives a whole side of `block`. Throws InputError if they are given for a grid of
/// several blocks, or for a side that a key of a block has set.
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

std::vector<Segment> clauses_of(const SideConditions& side) {
  std::vector<Segment> clauses = side.ranged;
  if (side.rest) clauses.push_back(*side.rest);
  return clauses;
}

/// A wall without a range stands for the generator's wall on that side. What else lies there, such as a periodic range
/// or a line of symmetry, stays.
SideConditions merged(SideConditions generated, const SideConditions& given) {
  if (given.empty()) return generated;
  const auto is_wall = [](const Segment& segment) { return segment.condition->is_wall; };
  const std::vector<Segment> clauses = clauses_of(given);
  if (!std::ranges::all_of(given.ranged, &Segment::fills_rest) || !std::ranges::all_of(clauses, is_wall) ||
      std::ranges::none_of(generated.ranged, is_wall))
    return given;
  for (Segment& range : generated.ranged) {
    if (is_wall(range)) std::tie(range.condition, range.values) = std::tie(clauses[0].condition, clauses[0].values);
  }
  return generated;
}

void give_mass_flux(Segment& inlet, double flux) {
  using Values = ConditionValues;
  const auto is_given = [&](InflowTable::Member value) { return is_given_on(inlet, value); };
  const std::array deciding{&Values::total_pressure, &Values::pressure, &Values::mach, &Values::mass_flux};
  if (inlet.condition->is_inlet && std::ranges::none_of(deciding, is_given)) inlet.values.mass_flux = flux;
}

}  // namespace

SideConditions stored_side(const std::vector<StoredCondition>& conditions, const Segment& side,
                           const FlowSettings& flow) {
  std::vector<const StoredCondition*> owners(side.end);
  for (const StoredCondition& stored : conditions)
    if (stored.side == side.side) enter(stored, side, owners);

  SideConditions result;
  for (int k = 0; k < side.end; ++k) {
    const StoredCondition* owner = owners[k];
    if (owner == nullptr) continue;
    if (!owner->condition)
      throw InputError("{} has the condition '{}', which is not supported; give {} in its place", side_name(side),
                       owner->name, key_of(side));
    const StoredCondition* before = k > 0 ? owners[k - 1] : nullptr;
    if (owner != before) {
      Segment segment = segment_of(*owner, side, flow);
      segment.begin = k;
      if (before == nullptr || !are_alike(*before, *owner)) result.ranged.push_back(segment);
    }
    result.ranged.back().end = k + 1;
  }
  return result;
}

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

std::vector<BlockConditions> conditions_of(const Case& setup, const std::vector<Block>& blocks, const Domain& domain) {
  const std::string source = setup.mesh.map.empty() ? domain.source : setup.mesh.map.string();
  std::vector<BlockConditions> sides(blocks.size());
  std::vector<std::pair<SideConditions*, double>> metered;
  bool has_given_opening = false;
  for (int b = 0; b < std::ssize(blocks); ++b) {
    for (const Side side : all_sides) {
      const int s = static_cast<int>(side);
      const Segment whole = whole_side(domain.blocks, b, side);
      SideConditions given = conditions_of_grid_key(setup, whole, blocks[b]);
      if (given.empty()) {
        given = at_place(source, [&] { return stored_side(blocks[b].conditions, whole, setup.flow); });
        given.leaves_defaults = domain.has_several_blocks() || !setup.block_boundary.empty();
      }
      for (const Segment& clause : clauses_of(given))
        has_given_opening = has_given_opening || clause.values.pressure || clause.values.mass_flow;
      SideConditions generated = parse_side(blocks[b].defaults[s], side, whole.end, setup.flow.fluid);
      if (const auto flux = generated.rest ? std::exchange(generated.rest->values.mass_flux, {}) : std::nullopt)
        metered.emplace_back(&sides[b][s], *flux);
      sides[b][s] = merged(generated, given);
      if (domain.is_axisymmetric) add_axis(domain.blocks[b], side, sides[b][s]);
    }
  }
  // The generator's mass flux holds for any inlet in its place, unless a pressure or a mass flow decides the flow.
  if (has_given_opening) return sides;
  for (const auto& [side, flux] : metered) {
    for (Segment& clause : side->ranged) give_mass_flux(clause, flux);
    if (side->rest) give_mass_flux(*side->rest, flux);
  }
  return sides;
}

}  // namespace steadfast
